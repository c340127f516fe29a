#include "support/workspace.h"

namespace odeseries::test {

TEST_CASE("pip installs the Python package from a wheel and from git, and its tests pass there" *
          doctest::test_suite("unsanitized")) {
  const Workspace here;
  // The program that has been built stands in for a second build. NumPy and SymPy are the system's.
  const std::string setup = R"(export ODESERIES_PROGRAM=$BUILD/odeseries PYTHONDONTWRITEBYTECODE=1
    offline="--no-index --no-build-isolation --no-cache-dir"
    )";
  here.output(setup + R"x(set -e
    mkdir -p repository/apps && cp -r "$SOURCE/apps/python" repository/apps
    rm -rf repository/apps/python/build
    git -C repository init -q && git -C repository add .
    git -C repository -c user.name=test -c user.email=test@localhost commit -qm package
    for source in wheel git; do "$PYTHON" -m venv --system-site-packages --without-pip from-$source; done
    from-git/bin/python -m pip install $offline "git+file://$PWD/repository#subdirectory=apps/python"
    "$PYTHON" -m pip wheel $offline --no-deps repository/apps/python
    from-wheel/bin/python -m pip install $offline odeseries-*-py3-none-*.whl
    rm -rf repository)x");
  here.write("job.py",
             "import odeseries\n"
             "print(odeseries.Model('golden/lotka-volterra.model').series(order=4).components['M'][1])\n");
  for (const std::string source : {"wheel", "git"})
    CHECK(here.output("PATH=/nowhere from-" + source + "/bin/python job.py") == "m0*t*(a - b*n0)\n");
  CHECK_HAS(
      here.output(
          setup +
          R"(from-wheel/bin/python -m pytest -q --tb=short -p no:cacheprovider "$SOURCE/tests/python")"),
      " passed");
}

}  // namespace odeseries::test
