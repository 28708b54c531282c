#!/bin/sh
# deb.sh BUILD VERSION: packs what is built in BUILD, and leaves the package there.
set -eu
umask 022
build=$1
version=$2
maintainer="${DEBFULLNAME:-The kdf9 project} <${DEBEMAIL:-kdf9@example.invalid}>"
tree=debian/kdf9

rm -rf "$build/deb"
DESTDIR=$build/deb/$tree PREFIX=/usr sh tools/package/install.sh install "$build" >/dev/null
cd "$build/deb"

strip --remove-section=.comment --remove-section=.note $tree/usr/bin/kdf9
gzip -9n $tree/usr/share/man/man1/kdf9.1
mv $tree/usr/share/doc/kdf9/LICENSE $tree/usr/share/doc/kdf9/copyright
cat >>$tree/usr/share/doc/kdf9/copyright <<END

The program is linked with GNU readline, so this package is distributed under
the GNU General Public License, version 3: see /usr/share/common-licenses/GPL-3.
END
gzip -9n >$tree/usr/share/doc/kdf9/changelog.gz <<END
kdf9 ($version) unstable; urgency=medium

  * Built from the source of version $version.

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END

# dpkg-shlibdeps insists on a source package. It cannot see SDL, which is loaded at run time.
printf 'Source: kdf9\n\nPackage: kdf9\nArchitecture: any\n' >debian/control
mkdir $tree/DEBIAN
libraries=$(dpkg-shlibdeps -O $tree/usr/bin/kdf9)
architecture=$(dpkg --print-architecture)

cat >$tree/DEBIAN/control <<END
Package: kdf9
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk $tree/usr | cut -f 1)
Depends: ${libraries#shlibs:Depends=}, libsdl2-2.0-0 (>= 2.0.18), libsdl2-ttf-2.0-0, libsdl2-image-2.0-0, fonts-dejavu-core
Section: otherosfs
Priority: optional
Description: English Electric KDF9 emulator with the DEMOCRAT time-sharing system
 It boots a reconstruction of the National Physical Laboratory's system of
 1967, and comes with an assembler, a C compiler, a monitor, a live map of
 core, and a laboratory for storage allocation.
END
(cd $tree && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
chmod -R u=rwX,go=rX,a-s $tree

package=kdf9_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zgzip --build $tree "../$package" >/dev/null
echo "made $build/$package"
