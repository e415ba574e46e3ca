"""The limits that docs/limits.md states."""

import gzip

from harness import ToolTest

MIB = 1 << 20


class Limits(ToolTest):
    def assert_refused(self, arguments: str, message: str) -> None:
        """Before any work: nothing is stored, and nothing but the one message is said."""
        finished = self.call(f"tpsrun {arguments} --out run", 2)
        self.assertRegex(finished.err, rf"\A[^\n]*{message}[^\n]*\n\Z")
        self.assertEqual(list(self.store.glob("**/*.sst")), [])
        self.assertFalse((self.folder / "run").exists())

    def test_keys(self) -> None:
        for key, limit in [
            ("mobility.nodes", 10**7), ("duration", 10**7), ("traffic.flows", 10**6),
            ("traffic.rate", 10**6), ("traffic.bytes", 65_507), ("mobility.speed", 10**6),
            ("mac.data_rate", 10**11), ("parallel.segments", 1000), ("parallel.iterations", 1000),
        ]:
            self.assert_refused(f"s.toml --set {key}={limit + 1}", f"{key}.* to {limit}\\b")
        self.assert_refused("w.toml --set network.links.in.rate=2e14", f"to {10**14}\\b")

    def test_what_keys_come_to(self) -> None:
        self.assert_refused("s.toml --set mobility.nodes=100000 --set duration=1e7", "1e\\+08")
        self.assert_refused("s.toml --set mobility.nodes=1000000", "GiB")
        self.assert_refused("w.toml --set network.parts.source.count=300001", "300,?000")

    def test_studies(self) -> None:
        self.assert_refused("s.toml --sweep link.queue=2:1e12:1", "100000 runs")
        self.assert_refused("s.toml --sweep link.queue=2:1002:1 --seeds 100", "100000 runs")

    def test_extends(self) -> None:
        self.write("0.toml", "extends = 's.toml'")
        for level in range(1, 40):
            self.write(f"{level}.toml", f"extends = '{level - 1}.toml'")
        self.call("tpsrun 29.toml --no-store")
        self.assert_refused("39.toml", "32")

    def test_a_line(self) -> None:
        self.write("m.tcl", "$node_(0) set X_ 1\n$node_(0) set Y_ " + "1" * (129 * MIB))
        self.assert_refused("t.toml", "128 MiB")

    def test_unpacked_size(self) -> None:
        (self.folder / "m.tcl").write_bytes(gzip.compress((b"#" * 9999 + b"\n") * 1000) * 1000)
        self.assert_refused("t.toml", "500 times")
