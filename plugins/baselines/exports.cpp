// The published fields and laws that FT-C2VF is compared with; see docs/reference/baselines.md.
#include "avf.hpp"
#include "cvf.hpp"
#include "graceful.hpp"
#include "gvf.hpp"

using namespace vfnav::baselines;
using vfnav::plugin;

VFNAV_EXPORT(
    plugin<CvfField>("cvf",
                     "Baseline: the curvature-constrained vector field of Qiao, He and others"),
    plugin<CvfLaw>("cvf",
                   "Baseline: the law for the cvf field, whose gain adapts to the curvature limit"),
    plugin<AvfField>("avf",
                     "Baseline: Panagou's dipole vector field, whose curvature is unbounded"),
    plugin<AvfLaw>("avf", "Baseline: linear heading feedback that slows down near the goal"),
    plugin<GvfField<Convergence::asymptotic>>(
        "gvf", "Baseline: Kapitanyuk, Proskurnikov and Cao's guiding vector field for a circle"),
    plugin<GvfLaw<Convergence::asymptotic>>(
        "gvf", "Baseline: linear heading feedback at a constant speed"),
    plugin<GvfField<Convergence::finite_time>>(
        "ft_gvf", "Baseline: a reconstruction of a finite-time guiding vector field for a circle"),
    plugin<GvfLaw<Convergence::finite_time>>(
        "ft_gvf", "Baseline: a reconstruction of finite-time heading feedback at a constant speed"),
    plugin<GracefulField>("graceful", "Baseline: the reference heading of Park and Kuipers's law"),
    plugin<GracefulLaw>("graceful",
                        "Baseline: Park and Kuipers's control law, as Nav2 uses it for docking"))
