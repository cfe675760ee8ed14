#!/usr/bin/env bash
# Checks the built vfnav on a real kernel's SocketCAN, against can-utils. The kernel is Debian's,
# under QEMU, so this needs neither root nor CAN on the host.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
need_socketcan_packages

kernel=build/socketcan/kernel
root=build/socketcan/root

# Unpacked rather than installed, which would change how the host boots.
fetch_kernel() (
  mkdir -p "$kernel"
  cd "$kernel"
  download() {
    apt-get download -qq "$(apt-cache depends linux-image-amd64 | awk '/Depends/ {print $2; exit}')"
  }
  download || { as_root apt-get update -qq && download; }
  dpkg-deb --fsys-tarfile ./*.deb | tar -x --wildcards --transform 's|.*/||' \
    '*/boot/vmlinuz-*' '*/can.ko*' '*/can-raw.ko*' '*/can-dev.ko*' '*/vcan.ko*'
  rm ./*.deb
  mv vmlinuz-* vmlinuz
)

make_root() {
  rm -rf "$root"
  mkdir -p "$root"/{bin,dev,proc,tmp,lib/vfnav/plugins,share/vfnav}
  cp "$(command -v busybox)" "$(command -v candump)" "$(command -v cansend)" \
    "$(command -v canplayer)" build/bin/vfnav "$root/bin"
  cp build/lib/vfnav/plugins/*.so "$root/lib/vfnav/plugins"
  cp -r share/vfnav/profiles "$root/share/vfnav"
  cp "$kernel"/*.ko* "$root"
  cp tests/socketcan/init.sh "$root/init"
  cp -P build/lib/libvfnav.so* "$root/lib"
  ldd "$root"/bin/{vfnav,candump} "$root"/lib/vfnav/plugins/*.so | grep -v libvfnav |
    grep -oP '(?<=\s)/\S+(?= \(0x)' | sort -u | xargs cp -L --parents -t "$root"
}

[[ -f $kernel/vmlinuz ]] || fetch_kernel
make_root
(cd "$root" && find . | cpio -o -H newc --quiet) >"$root.cpio"
timeout 600 qemu-system-x86_64 -m 512 -nographic -no-reboot -nic none -monitor none \
  -kernel "$kernel/vmlinuz" -initrd "$root.cpio" \
  -append 'console=ttyS0 quiet loglevel=1 panic=-1 mitigations=off' </dev/null |
  sed -n '/^== /,$p' | tee "$root.log"
grep -q '^== passed' "$root.log"
