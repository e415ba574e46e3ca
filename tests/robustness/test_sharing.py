"""Many jobs on one store."""

from harness import LONG, ToolTest

RUNS = [
    "tpsrun s.toml --set mobility.nodes=20",
    "tpsrun s.toml --set mobility.nodes=20 --set parallel.iterations=3",
    "tpsrun t.toml",
    "tpsrun w.toml --set duration=20",
]


class Sharing(ToolTest):
    def test_16_jobs_on_an_empty_store_beside_prunes_that_remove_all_they_can(self) -> None:
        expected = {run: self.truth(run) for run in RUNS}
        rounds = removed = 0
        while rounds < (100 if LONG else 4) or removed == 0:
            self.empty_store()
            self.store.mkdir()
            jobs = [(run, self.start(run + " --json")) for run in RUNS * 4]
            while any(job.poll() is None for _, job in jobs):
                prunes = [self.start("tpsgen --verify --prune --max-size 0 --json") for _ in "ab"]
                for prune in map(self.finish, prunes):
                    self.assertEqual(prune.status, 0, prune.out + prune.err)
                    self.assertEqual([e for e in prune.json["entries"] if "damaged" in e], [])
                    removed += sum(entry["removed"] for entry in prune.json["entries"])
            for run, job in jobs:
                finished = self.finish(job)
                self.assertEqual(finished.status, 0, finished.err)
                self.assertNotIn("warning", finished.err)
                self.assertEqual(finished.json["fingerprint"], expected[run])
            self.assert_store_is_sound()
            rounds += 1
            self.assertLess(rounds, 500, "no prune ever met an entry")
        print(f"{rounds} rounds of 16 jobs, {removed} entries pruned beside them")
