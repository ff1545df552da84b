# The tests in tests/http/numerics compare with R.
PACKAGES_test += r-base-core
