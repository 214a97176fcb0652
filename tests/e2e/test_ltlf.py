"""LTLf through the daemon and the command line."""
import unittest

from support import Daemon, run_upto

INTEGERS = {"smt": {"x": "Int", "y": "Int", "alarm": "Bool"}}
# It toggles a1, and may set a2 only while a1 is set.
SYSTEM = "@NFA-bits\n%Initial q0\n%Final q0\nq0 (!a1 & !a2) q1\nq1 a1 q0\n"


def over_integers(formula):
    return {"ltlf": formula, "alphabet": INTEGERS}


def integer(term):
    return int(term.strip("()").replace(" ", ""))


class Ltlf(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()

    def core_of(self, language):
        result = self.client.call("check.empty", language=language, core=True)
        self.assertEqual((result["verdict"], result["core"]["minimal"]), ("holds", True))
        return result["core"]["members"]

    def test_theories_rule_out_traces(self):
        # The second has too many classes of letters to list.
        many = "".join(f" & G({{(> y {n})}} | {{(< x {n + 9})}} | X alarm)" for n in range(12))
        for extra in ("", many):
            formula = "G({(> x 5)} -> F {(< x 3)}) & G {(> x 4)} & F {(> x 5)}" + extra
            for engine in ("auto", "pdr") + (() if extra else ("reverse", "congruence-bdd")):
                result = self.client.call("check.empty", language=over_integers(formula),
                                          engine=engine)
                self.assertEqual(result["verdict"], "holds", engine)

    def test_a_trace_has_values(self):
        rises = " & ".join(f"F {{(= x {n})}} & G({{(= x {n})}} -> wX {{(> x {n})}})"
                           for n in range(-3, 17))
        language = over_integers(rises + " & G {(= y (* 2 x))} & G(alarm <-> {(> y 8)})")
        for engine in ("auto", "pdr"):
            result = self.client.call("check.empty", language=language, engine=engine)
            word = result["counterexample"]["word"]
            steps = [(integer(step["x"]), integer(step["y"]), step["alarm"]) for step in word]
            self.assertLessEqual(set(range(-3, 17)), {x for x, _, _ in steps})
            for x, y, alarm in steps:
                self.assertEqual((y, alarm), (2 * x, "true" if y > 8 else "false"))
            self.assertEqual(self.client.call("check.member", language=language, word=word)
                             ["verdict"], "holds")

    def test_an_error_in_an_atom_points_into_the_formula(self):
        error = self.client.error_of("check.empty", language=over_integers("alarm &\n F {(> z 1)}"))
        self.assertEqual((error.kind, error.data["pointer"], error.data["line"],
                          error.data["column"]), ("syntax", "/language/ltlf", 2, 8))

    def test_a_formula_elsewhere_in_the_question_does_not_change_an_operand(self):
        one_step = {"mata": "@NFA-bits\n%Initial q0\n%Final q1\nq0 a1 q1\n"}
        formula = {"ltlf": "a1 & wX false"}
        for may_be_empty in ({"not": one_step}, {"not": formula}, {"and": []}):
            result = self.client.call("check.subset", left=formula,
                                      right={"concat": [one_step, may_be_empty]})
            self.assertEqual(result["verdict"], "holds", may_be_empty)
        result = self.client.call("check.equal", left={"not": formula},
                                  right={"ltlf": "!a1 | X true"})
        self.assertEqual(result["verdict"], "holds")

    def test_model_checking_a_mata_file(self):
        def check(formula):
            return self.client.call("check.subset", left={"mata": SYSTEM}, right={"ltlf": formula},
                                    shortest=True)

        self.assertEqual(check("G(a2 -> a1) & G(!a1 -> X a1) & F a1")["verdict"], "holds")
        self.assertEqual(check("G !a2")["counterexample"]["word"], [[], ["a1", "a2"]])

    def test_cores_of_every_kind_of_language(self):
        self.assertEqual(self.core_of({"ltlf": "F c & (G !b & G(a -> X b)) & F a"}),
                         [{"index": 1, "text": "G !b"}, {"index": 2, "text": "G(a -> X b)"},
                          {"index": 3, "text": "F a"}])
        conjunctions = [
            [{"regex": pattern} for pattern in (".*a.*", "..+", "[b-z]*")],
            [{"kat": term, "tests": ["b"]} for term in ("b;p*", "p*", "!b;p*")],
            [over_integers(formula) for formula in ("G {(> x 0)}", "F alarm", "F {(< x 0)}")],
        ]
        for parts in conjunctions:
            self.assertEqual([member["index"] for member in self.core_of({"and": parts})], [0, 2])

    def test_a_hard_formula_stops_at_its_limit(self):
        holes = range(14)
        nests = [f"({' | '.join(f'p{pigeon}_{hole}' for hole in holes)})" for pigeon in range(15)]
        apart = [f"!(p{first}_{hole} & p{second}_{hole})"
                 for hole in holes for first in range(15) for second in range(first)]
        for engine in ("auto", "pdr", "reverse", "congruence-bdd"):
            result = self.client.call("check.empty", language={"ltlf": " & ".join(nests + apart)},
                                      engine=engine, limits={"time_ms": 100})
            self.assertEqual((result["verdict"], result["reason"]), ("unknown", "timeout"))

    def test_glued_operators_draw_a_warning(self):
        done = run_upto("empty", "--ltlf", "GFa")
        self.assertIn("'GFa' is read as one proposition", done.stderr)

    def test_a_trace_is_a_table(self):
        done = run_upto("empty", "--ltlf", "--shortest", "go & !stop & X X(stop & !go) & X !go")
        self.assertEqual(done.stdout, "fails\n"
                         "  trace:    step  1  2  3\n"
                         "            go    1  0  0\n"
                         "            stop  0  -  1\n"
                         "  The operand accepts it.\n")


if __name__ == "__main__":
    unittest.main()
