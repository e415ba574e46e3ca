"""The installed product, used by an ordinary user far from the checkout."""

import os
import re
import shlex
import shutil
import unittest
from pathlib import Path

from harness import BUILD, LONG, SOURCE, ToolTest, contents, mpirun

IS_ROOT = os.geteuid() == 0
NOBODY = 65534
ORDINARY = f"setpriv --reuid={NOBODY} --regid={NOBODY} --clear-groups " if IS_ROOT else ""


def quoted(path: Path) -> str:
    return shlex.quote(str(path))


class Package(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["PATH"] = os.environ["PATH"]
        self.folder.chmod(0o777)

    def make_package(self) -> Path:
        self.call(f"cpack --config {quoted(BUILD / 'CPackConfig.cmake')} -B package")
        return next(self.folder.glob("package/tps_*.deb"))

    def out_of_sight_of_the_checkout(self) -> str:
        """The start of a command. Only root can hide folders, and not in every container."""
        if not IS_ROOT or self.finish(self.start("unshare --mount mount -t tmpfs none .")).status:
            print("the checkout could not be hidden")
            return ""
        return ("unshare --mount sh -c 'for folder in \"$1\" \"$2\"; do mount -t tmpfs none "
                f"\"$folder\"; done; shift 2; exec \"$@\"' - {quoted(BUILD)} {quoted(SOURCE)} ")

    def check_main_job(self, prefix: Path) -> None:
        mpi_folder = self.environment["OMPI_MCA_orte_tmpdir_base"]
        os.chmod(mpi_folder, 0o777)
        user = (f"{self.out_of_sight_of_the_checkout()}{ORDINARY}env HOME={mpi_folder} "
                f"TMPDIR={mpi_folder} PATH={quoted(prefix / 'bin')}:/usr/bin:/bin ")
        scenario = quoted(prefix / "share/tps/scenarios/tps80.toml")
        scenario += "" if LONG else " --set duration=60"
        expected = self.truth(f"{quoted(BUILD / 'bin/tpsrun')} {scenario}")
        self.call(f"{user}tpsgen {scenario}")
        result = self.json(f"{user}tpsrun {scenario} --out run")
        self.assertEqual((result["fingerprint"], result["cost"]["history_s"]), (expected, 0))
        self.assertEqual(self.truth(f"{user}{mpirun(2)}tpsrun {scenario}"), expected)
        self.assertLess(abs(self.json(f"{user}tpsdiff run")["errors"]["sent"]), 1e-9)
        self.assertNotEqual((self.folder / "run/result.json").stat().st_uid, 0)

    def test_the_unpacked_package(self) -> None:
        package = quoted(self.make_package())
        self.call(f"dpkg-deb --extract {package} root")
        prefix = self.folder / "root/usr"
        for name, data in contents(prefix).items():
            if name.endswith((".cmake", ".h", ".toml")) or name.startswith("bin/"):
                for tree in [SOURCE, BUILD]:
                    self.assertFalse(bytes(tree) + b"/" in (data or b""), f"{name} names {tree}")
        self.check_dependencies(self.call(f"dpkg-deb --field {package} Depends").out, prefix)
        self.check_main_job(prefix)
        self.check_own_protocol(prefix)

    def check_dependencies(self, depends: str, prefix: Path) -> None:
        named = {dependency.split()[0] for dependency in re.split("[,|]", depends)}
        headers = self.call(f"sh -c 'objdump -p \"$0\"/bin/*' {quoted(prefix)}").out
        libraries = set(re.findall(r"NEEDED +(\S+)", headers))
        self.assertTrue(any(library.startswith("librocksdb") for library in libraries))
        owners = self.call("dpkg-query --search " + " ".join(f"*/{name}" for name in libraries)).out
        for library in libraries:
            packages = set(re.findall(rf"^([^:\s]+).*/{re.escape(library)}$", owners, re.MULTILINE))
            self.assertTrue(packages & named, f"{library} is in {packages}, not in {depends}")

    def check_own_protocol(self, prefix: Path) -> None:
        project = shutil.copytree(prefix / "share/tps/examples/gradient", self.folder / "gradient")
        self.call(f"cmake -S gradient -B own -G Ninja -DCMAKE_PREFIX_PATH={quoted(prefix)}")
        self.call("cmake --build own --parallel 1")
        run = "own/bin/tpsrun gradient/gradient.toml"
        serial = self.json(run)
        self.assertGreater(serial["metrics"]["delivery_ratio"], 0.8)
        self.assertIn("gradient", self.call("own/bin/tpsrun --list-parameters").out)

        self.call("own/bin/tpsgen gradient/gradient.toml --set parallel.segments=4")
        segments = self.json(f"{run} --set parallel.segments=4 --out segments")
        self.assertEqual((segments["exact"], segments["cost"]["history_s"]), (False, 0))
        self.assertLess(abs(self.json("own/bin/tpsdiff segments")["errors"]["delivered"]), 0.1)
        converged = f"{run} --set parallel.segments=4 --set parallel.iterations=4"
        self.assertEqual(self.truth(converged), serial["fingerprint"])

        longer = self.json(f"{run} --set duration=150 --check-reuse")
        self.assertGreater(longer["reuse"]["share"], 0.5)

        code = project / "gradient.cc"
        code.write_text(code.read_text().replace("milliseconds(20)", "milliseconds(30)"))
        self.call("cmake --build own --parallel 1")
        edited = self.json(run)
        self.assertEqual(edited["cost"]["events_reused"], 0)
        self.assertNotEqual(edited["fingerprint"], serial["fingerprint"])

    @unittest.skipUnless(LONG and IS_ROOT, "installs the package on this system, and removes it")
    def test_the_installed_package(self) -> None:
        self.assertIsNone(shutil.which("tpsrun", path="/usr/bin"), "tps is installed already")
        self.call(f"dpkg --install {quoted(self.make_package())}")
        try:
            self.check_main_job(Path("/usr"))
            self.check_own_protocol(Path("/usr"))
        finally:
            self.call("dpkg --purge tps")
        self.assertFalse(Path("/usr/share/tps").exists())

    @unittest.skipUnless(LONG, "builds everything again")
    def test_a_clone(self) -> None:
        self.call(f"git clone {SOURCE.as_uri()} clone")
        self.call("cmake -S clone -B clone/build -G Ninja -DTPS_TESTS=OFF -DTPS_WERROR=ON")
        self.call("cmake --build clone/build")
        self.call("cmake --install clone/build --prefix installed")
        shutil.rmtree(self.folder / "clone")
        self.check_main_job(self.folder / "installed")
        self.check_own_protocol(self.folder / "installed")
