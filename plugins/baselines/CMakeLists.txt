# One library, because a baseline's law is published with its field and may need its geometry.
vfnav_add_plugin(baselines exports.cpp)
