#!/bin/sh
# Runs `make` with these arguments on a copy of the checkout in a Debian 13 chroot, which has QGIS 3.40.
set -eu
[ "$(id -u)" = 0 ] || exec sudo --preserve-env sh "$0" "$@"
root=${CHROOT:-/var/tmp/subpixel-mapping-debian13}
data=${SPM_DATA:-../shared/data}

if [ ! -x "$root/usr/bin/make" ]; then
    command -v debootstrap >/dev/null || { apt-get update -qq && apt-get install -y -qq debootstrap; }
    debootstrap --variant=minbase --include=make,ca-certificates trixie "$root"
fi
# The chroot reaches the network as the host does.
for file in /etc/hosts /etc/resolv.conf /etc/pip.conf /usr/local/share/ca-certificates; do
    [ ! -e "$file" ] || cp -RL "$file" "$root$(dirname "$file")"
done
chroot "$root" update-ca-certificates >/dev/null

rm -rf "${root:?}/src/plugin" "${root:?}/src/shared"
mkdir -p "$root/src/plugin" "$root/src/shared"
# Some tests read the history.
git clone --quiet --no-checkout --no-hardlinks . "$root/src/plugin"
git -C "$root/src/plugin" reset --quiet
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$root/src/plugin"
[ ! -d "$data" ] || cp -R "$data" "$root/src/shared/data"

# Mounts made in a namespace of their own vanish when it ends.
unshare --mount sh -c '
    root=$1; shift
    mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev"
    exec chroot "$root" env -u SPM_DATA HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin make -C /src/plugin VENV=/src/venv "$@"
' sh "$root" "$@"
