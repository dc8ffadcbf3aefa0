"""What `make prove` refuses before it starts a prover, and that the mutants still fit the code."""
import shutil
import sys

from support import ROOT, CommandTest

sys.path.insert(0, str(ROOT / "proofs"))
import mutants  # noqa: E402
import survey  # noqa: E402
import wp  # noqa: E402


class ProofGuards(CommandTest):
    def faults_with(self, name, addition):
        for folder in ("spec", "src/core", "proofs"):
            shutil.copytree(ROOT / folder, self.folder / folder, dirs_exist_ok=True)
        with open(self.folder / name, "a") as file:
            file.write(addition)
        return "\n".join(survey.faults(self.folder, wp.read_units()))

    def test_the_tree_has_no_fault(self):
        self.assertEqual(self.faults_with("src/core/big.c", ""), "")

    def test_each_way_around_a_proof_is_found(self):
        contract = "/*@ assigns \\nothing;\n    ensures \\false; */\n"
        for name, addition, fault in [
            ("src/core/big.c", "\nint vf_new(void)\n{\n    return 1;\n}\n", "vf_new has no contract"),
            ("src/core/big.h", f"\n{contract}void vf_magic(void);\n", "vf_magic has no body"),
            ("src/core/unpack.c", f"\n{contract}void vf_magic(void)\n{{\n}}\n", "neither proved"),
            ("spec/reals.acsl", "/*@ " + "ax" + "iom wrong: 1 == 0; */\n", "assumes something"),
            ("src/core/big.c", "//@ " + "ad" + "mit \\false;\n", "assumes something"),
            ("src/core/big.c", "#ifdef __FRAMAC__\n#endif\n", "compiled conditionally"),
            ("proofs/lemmas/powers.c", "/*@ ghost below_step(a, 0); */\n", "rest on each other"),
            ("src/core/new.c", "\n", "not listed"),
        ]:
            with self.subTest(fault):
                self.assertIn(fault, self.faults_with(name, addition))

    def test_an_open_goal_or_an_empty_tally_is_no_proof(self):
        self.assertTrue(wp.Outcome(3, 3, [], "").complete)
        self.assertFalse(wp.Outcome(2, 3, ["f_ensures"], "").complete)
        self.assertFalse(wp.Outcome(0, 0, [], "").complete)
        self.assertFalse(wp.Outcome(3, 3, [], "Warning: Missing assigns clause").complete)

    def test_every_mutant_changes_its_file(self):
        found = mutants.read_mutants()
        self.assertGreaterEqual(len(found), 25)
        for mutant in found:
            self.assertNotEqual(mutants.planted(mutant), (ROOT / mutant.file).read_text(), mutant.name)
