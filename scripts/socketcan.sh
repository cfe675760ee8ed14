#!/usr/bin/env bash
# Checks the built vfnav on a real kernel's SocketCAN and USB serial drivers. The kernel is Debian's,
# under QEMU, so this needs neither root nor any device on the host.
# Its arguments choose among the checks in tests/socketcan; the default is "can usb_serial".
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
need_socketcan_packages

checked=${VFNAV_BUILD:-build}
checks=${*:-can usb_serial}
root=build/socketcan/root
modules=(
  can can-raw can-dev vcan
  usb-common usbcore udc-core configfs libcomposite u_serial usb_f_acm cdc-acm dummy_hcd g_serial
)
kernel=build/socketcan/kernel-$(cksum <<<"${modules[*]}" | cut -d ' ' -f 1)

# Unpacked rather than installed, which would change how the host boots.
fetch_kernel() (
  mkdir -p "$kernel"
  cd "$kernel"
  download() {
    apt-get download -qq "$(apt-cache depends linux-image-amd64 | awk '/Depends/ {print $2; exit}')"
  }
  download || { as_root apt-get update -qq && download; }
  local members=('*/boot/vmlinuz-*')
  for module in "${modules[@]}"; do members+=("*/$module.ko*"); done
  dpkg-deb --fsys-tarfile ./*.deb | tar -x --wildcards --transform 's|.*/||' "${members[@]}"
  rm ./*.deb
  mv vmlinuz-* vmlinuz
)

make_root() {
  rm -rf "$root"
  mkdir -p "$root"/{bin,dev,proc,sys,tmp,lib/vfnav/plugins,share/vfnav}
  for program in busybox candump cansend canplayer tc; do
    cp "$(PATH=$PATH:/usr/sbin:/sbin command -v "$program")" "$root/bin"
  done
  cp "$checked/bin/vfnav" "$root/bin"
  cp "$checked"/lib/vfnav/plugins/*.so "$root/lib/vfnav/plugins"
  cp -P "$checked"/lib/libvfnav.so* "$root/lib"
  cp -rL "$checked/share/vfnav/profiles" "$root/share/vfnav"
  cp "$kernel"/*.ko* tests/socketcan/*.sh "$root"
  mv "$root/init.sh" "$root/init"
  ldd "$root"/bin/{vfnav,candump,tc} "$root"/lib/vfnav/plugins/*.so | grep -v libvfnav |
    grep -oP '(?<=\s)/\S+(?= \(0x)' | sort -u | xargs cp -L --parents -t "$root"
}

[[ -f $kernel/vmlinuz ]] || fetch_kernel
make_root
(cd "$root" && find . | cpio -o -H newc --quiet) >"$root.cpio"
timeout 600 qemu-system-x86_64 -m 512 -nographic -no-reboot -nic none -monitor none \
  -kernel "$kernel/vmlinuz" -initrd "$root.cpio" \
  -append "console=ttyS0 quiet loglevel=1 panic=-1 mitigations=off -- $checks" </dev/null |
  sed -un '/^== /,$p' | tee "$root.log"
grep -q '^== passed' "$root.log"
