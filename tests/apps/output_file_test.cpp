#include "odeseries/base/control_groups.h"
#include "support/workspace.h"

namespace odeseries::test {
namespace {

const std::string print_series = "odeseries series golden/tanh.model --order 1";

}  // namespace

TEST_CASE("-o adds to a stream, under each of its names") {
  const Workspace here;
  const std::string series = here.output(print_series);
  here.output("ln -s /dev/stdout link");
  for (const std::string ending : {"/dev/fd/1 >>log", "/proc/self/fd/1 >>log", "/dev/stderr 2>>log",
                                   "/dev/fd/7 7>>log", "link >>log", "/dev/../dev/fd/1 >>log"}) {
    CAPTURE(ending);
    here.write("log", "earlier\n");
    here.output(print_series + " -o " + ending);
    CHECK(here.read("log") == "earlier\n" + series);
  }
  CHECK(here.run("odeseries solver golden/tanh.model -o s.c --header /dev/fd/3 3>&-").status == 2);
}

TEST_CASE("-o keeps links, other names and the owner") {
  const Workspace here;
  const std::string series = here.output(print_series);
  here.output("mkdir folder && ln -s folder/new dangling && " + print_series +
              " -o dangling && test -L dangling");
  CHECK(here.read("folder/new") == series);
  for (const std::string& old : {std::string("short"), std::string(100'000, 'x')}) {
    here.write("first", old);
    here.output("ln -f first second && " + print_series + " -o first");
    CHECK(here.read("second") == series);
    here.output("rm second");
  }
  // Only root can give a file away; for anyone else this holds the mode.
  const std::string owner = here.output(
      "touch owned && chmod 640 owned && { chown 1234:99 owned || true; } && stat -c '%u %g %a' owned");
  CHECK(here.output(print_series + " -o owned && stat -c '%u %g %a' owned") == owner);
  here.write("first", "kept");
  CHECK(
      here.run(
              "ln first second; ulimit -f 1; odeseries series golden/lotka-volterra.model --order 9 -o first")
          .status == 2);
  CHECK(here.read("second") == "kept");
  CHECK(here.run("ln -s loop loop; " + print_series + " -o loop").status == 2);
  CHECK(here.output("ls -A | grep -c odeseries- || true") == "0\n");
}

TEST_CASE("two outputs cannot be one file, and a closed stream takes nothing from another") {
  const Workspace here;
  here.output("ln -s s.c alias");
  for (const std::string ending : {"-o s.c --header ./s.c", "-o s.c --header alias", "--header s.c >s.c"}) {
    CAPTURE(ending);
    CHECK_HAS(here.run("odeseries solver golden/tanh.model " + ending).err, "the same file");
  }
  const std::string warned = "odeseries eval golden/tanh.model --at 2";
  here.output(warned + " -o table 2>&-");
  CHECK(here.read("table") == here.output(warned));
  CHECK(here.run(print_series + " >&-").status == 2);
  here.output("trap '' CHLD; exec odeseries plot golden/tanh.model --until 1 -o figure.svg");
  CHECK_HAS(here.read("figure.svg"), "</svg>");
}

TEST_CASE("the memory limit is the least of the nested control groups, in both versions") {
  const Workspace here;
  const std::string top =
      here.output("mkdir -p proc/self sys/fs/cgroup/{a/b,memory/c} && printf %s \"$PWD\"");
  CHECK_FALSE(control_group_memory(top));
  here.write("proc/self/cgroup", "0::/a/b\n");
  here.write("sys/fs/cgroup/a/b/memory.max", "max\n");
  here.write("sys/fs/cgroup/a/memory.max", "5000\n");
  CHECK(control_group_memory(top) == 5000);
  here.write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/c\n");
  here.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  here.write("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "3000\n");
  CHECK(control_group_memory(top) == 3000);
}

}  // namespace odeseries::test
