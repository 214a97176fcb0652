# Sets `engine` to the program that builds and runs images here, unless UPTO_ENGINE names it.
if [[ -n ${UPTO_ENGINE:-} ]]; then
  engine=$UPTO_ENGINE
elif docker info &>/dev/null; then
  engine=docker
elif podman info &>/dev/null; then
  engine=podman
else
  engine=buildah
fi
if [[ $engine == buildah ]]; then
  # These need little of the kernel, so they work inside a container too.
  export STORAGE_DRIVER=vfs BUILDAH_ISOLATION=chroot
fi
