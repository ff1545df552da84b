PACKAGES_deb := dpkg-dev

.PHONY: deb
deb: build/arfimad packages-deb ## Build a Debian package with a systemd unit, in build/
	packaging/build-deb.sh $< $(VERSION) build
