"""Every method and form of language, over each kind of address."""
import re
import unittest

import upto
from client_support import ENDLESS, isolate
from support import Daemon
from upto import calls

MATA = "@NFA-explicit\n%Initial p\n%Final q\np a q\nq b q\n"
TIMBUK = ("Ops x:0 a:1 b:1\nAutomaton A\nStates p q\nFinal States q\nTransitions\n"
          "x -> p\na(p) -> q\nb(q) -> q\n")


def setUpModule():
    global daemon
    daemon = unittest.enterModuleContext(Daemon("--max-request-mb", 1))


class OverLines(unittest.TestCase):
    scheme = ""

    def setUp(self):
        isolate(self)
        self.client = self.enterContext(upto.connect(self.scheme + daemon.address))

    def test_the_six_questions(self):
        self.assertTrue(self.client.equal("(ab)*a", "a(ba)*"))
        self.assertTrue(self.client.subset("a+", "a*"))
        self.assertFalse(self.client.subset("a*", "a+"))
        self.assertEqual(self.client.disjoint("[ab]c", "b.").counterexample.accepted_by, "both")
        self.assertEqual(self.client.empty("é😀").counterexample.word, "é😀")
        self.assertEqual(self.client.universal("(?s).+").counterexample.word, "")
        self.assertTrue(self.client.member("a*", ""))
        self.assertFalse(self.client.member("a*", "b"))

    def test_a_verdict_has_all_its_parts(self):
        verdict = self.client.subset("x[0-9]+", "x", engine="determinize", shortest=True,
                                     reproducible=True)
        self.assertEqual(verdict.counterexample, upto.Counterexample("x0", ["x", "[0-9]"], "left"))
        self.assertEqual(verdict.stats.engine, "determinize")
        self.assertGreater(verdict.stats.explored, 0)
        core = self.client.empty(upto.regex("a+") & ".*" & "b+", core=True).core
        self.assertEqual(([member.index for member in core.members], core.minimal), ([0, 2], True))

    def test_unknown_is_neither_true_nor_false(self):
        verdict = self.client.using(time_ms=20).empty(ENDLESS)
        self.assertEqual((verdict.verdict, verdict.reason), ("unknown", "timeout"))
        self.assertRaisesRegex(upto.Undecided, "timeout", bool, verdict)
        self.assertRaises(upto.Undecided, lambda: verdict.holds)

    def test_definitions_belong_to_one_client(self):
        digits = self.client.define("digits", r"\d+")
        self.assertTrue(self.client.subset("[12]", digits))
        with upto.connect(self.client.address) as other:
            self.assertRaises(upto.UnknownName, other.empty, digits)
        self.client.drop("digits")
        self.assertRaises(upto.UnknownName, self.client.empty, ~digits)

    def test_closing_leaves_no_session_behind(self):
        self.client.define("a", "a")
        self.client.close()
        self.assertEqual(daemon.call("session.list"), {"sessions": []})
        self.assertRaisesRegex(upto.UptoError, "closed", self.client.info)

    def test_named_sessions(self):
        name = "team/ü ?#%"
        self.assertTrue(self.client.open_session(name))
        self.assertFalse(self.client.open_session(name))
        rule = self.client.using(session=name).define("rule", "a|b")
        [listed] = self.client.list_sessions()
        self.assertEqual((listed.name, listed.definitions), (name, 1))
        journal = self.client.export_session(name)
        self.client.close_session(name)
        self.assertRaises(upto.UnknownSession, self.client.using(session=name).empty, rule)
        self.client.import_session(journal, "copy")
        self.assertTrue(self.client.using(session="copy").equal(rule, "[ab]"))
        self.client.close_session("copy")
        self.client.import_session(journal)
        self.assertTrue(self.client.equal(rule, "[ab]"))
        self.assertIn("a|b", self.client.export_session())

    def test_reduce(self):
        self.assertEqual(self.client.reduce("[ab]*a[ab]{2}", "minimal", name="small").states, 8)
        self.assertTrue(self.client.member(upto.named("small"), "abb"))

    def test_smt_state_lasts_for_the_client(self):
        self.client.run_smt('(declare-const x String) (assert (str.in_re x (str.to_re "a")))')
        self.assertEqual(self.client.run_smt("(check-sat) (get-value (x))").output,
                         'sat\n((x "a"))\n')

    def test_sample_and_export(self):
        self.assertEqual(self.client.sample("a+", 3), ["a", "aa", "aaa"])
        self.assertEqual(sorted(self.client.sample("a|b", 5, seed=0)), ["a", "b"])
        self.assertTrue(self.client.equal(self.client.export(upto.regex("a*") - "", "regex"), "a+"))

    def test_audit_and_diff(self):
        rules = {"wide": self.client.define("wide", "a+"), "narrow": "aa", "broken": "("}
        findings = {finding.rule: finding for finding in self.client.audit(rules, ordered=True)}
        self.assertEqual((findings["narrow"].kind, findings["narrow"].by), ("shadowed", ("wide",)))
        self.assertIsInstance(findings["broken"].error, upto.InvalidSyntax)
        [finding] = self.client.diff({"rule": "a"}, {"rule": "[abc]"}, within="[ab]")
        self.assertEqual((finding.kind, finding.witness), ("gained", "b"))

    def test_the_client_has_every_method_of_the_server(self):
        document = self.client.discover()
        sent = {call.method for call in [
            calls.equal("", ""), calls.subset("", ""), calls.disjoint("", ""), calls.empty(""),
            calls.universal(""), calls.member("", ""), calls.define("", ""), calls.drop(""),
            calls.reduce(""), calls.sample("", 1), calls.export("", "dot"), calls.audit({}),
            calls.run_smt(""), calls.open_session(""), calls.close_session(""),
            calls.list_sessions(), calls.export_session(), calls.import_session(""), calls.info(),
            calls.discover(), calls.diff({}, {})]}
        self.assertEqual({method["name"] for method in document["methods"]} - sent,
                         {"auth", "cancel"})
        self.assertEqual(self.client.info().version, document["info"]["version"])
        self.assertEqual(self.client.call("server.info")["limits"]["request_mb"], 1)

    def test_errors_are_exceptions_by_kind(self):
        with self.assertRaises(upto.InvalidSyntax) as raised:
            self.client.equal("a", "a(b")
        error = raised.exception
        self.assertEqual((error.kind, error.pointer, error.line, error.column),
                         ("syntax", "/right/regex", 1, 2))
        self.assertRaisesRegex(upto.Unsupported, "back-reference", self.client.empty, r"(a)\1")
        self.assertRaises(upto.AlphabetMismatch, self.client.equal, "a", upto.ltlf("a"))
        self.assertRaises(upto.Unsupported, self.client.call, "no.such.method")

    def test_a_request_that_is_too_large_costs_nothing_else(self):
        kept = self.client.define("kept", "a")
        self.assertRaises(upto.LimitExceeded, self.client.member, "a*", "a" * (2 << 20))
        self.assertTrue(self.client.member(kept, "a"))

    def test_warnings_point_at_the_caller(self):
        with self.assertWarnsRegex(upto.UptoWarning, "GFa") as caught:
            self.client.empty(upto.ltlf("GFa"))
        self.assertEqual(caught.filename, __file__)

    def test_a_long_batch_keeps_its_order(self):
        even = self.client.define("even", r"\d*[02468]")
        verdicts = self.client.batch(calls.member(even, str(number)) for number in range(2500))
        self.assertEqual(list(map(bool, verdicts)), [True, False] * 1250)
        self.assertEqual(self.client.batch([]), [])

    def test_a_batch_takes_effect_in_order_despite_errors(self):
        steps = [calls.define("x", "a"), calls.member(upto.named("x"), "a"), calls.empty("("),
                 calls.define("x", "b"), calls.member(upto.named("x"), "a")]
        _, first, error, _, second = self.client.batch(steps, return_errors=True)
        self.assertEqual((first.holds, error.kind, second.holds), (True, "syntax", False))
        self.assertRaises(upto.InvalidSyntax, self.client.batch, steps)


class OverHttp(OverLines):
    scheme = "http://"


class Languages(unittest.TestCase):
    def setUp(self):
        isolate(self)
        self.client = self.enterContext(upto.connect(daemon.address))

    def test_operators(self):
        letter = upto.regex("[a-c]")
        for combined, same in [(letter & "[b-d]", "[bc]"), ("[b-d]" & letter, "[bc]"),
                               (letter | re.compile("d"), "[a-d]"), (letter - "b", "[ac]"),
                               ("[a-d]" - letter, "d"), (~letter & "[a-d]", "d"),
                               (("x" + letter + "y").reverse(), "y[a-c]x"),
                               (letter.star(), {"regex": "[A-C]*", "flags": "i"} & letter.star())]:
            self.assertTrue(self.client.equal(combined, same), combined)
        self.assertRaises(TypeError, lambda: letter and letter)

    def test_a_long_chain_does_not_nest(self):
        chain = upto.regex("0")
        for number in range(1, 1200):
            chain |= str(number)
        self.assertTrue(self.client.member(chain, "1199"))

    def test_a_compiled_pattern_means_what_it_does_in_python(self):
        patterns = [re.compile(r"\d\w?"), re.compile(r"\d\w?", re.A), re.compile(r"(?a)\d\w?"),
                    re.compile("k|é", re.I), re.compile("k|é", re.I | re.A), re.compile(r"\s\Z"),
                    re.compile("a.b", re.S), re.compile("a.b"), re.compile("^b$", re.M),
                    re.compile("a  b  # and no more", re.X), re.compile(r"\bé")]
        words = ["1", "٣", "1é", "K", "\u212a", "É", "\x1c", "\xa0", " \n", "a\nb", "ab", "aé", "é"]
        for pattern in patterns:
            for language, matches in [(pattern, pattern.fullmatch),
                                      (upto.regex(pattern, match="search"), pattern.search)]:
                verdicts = self.client.batch(calls.member(language, word) for word in words)
                self.assertEqual(list(map(bool, verdicts)), [bool(matches(word)) for word in words],
                                 language)
        self.assertRaises(TypeError, upto.regex, re.compile(b"a"))
        self.assertRaises(ValueError, upto.regex, re.compile("a"), "i")

    def test_automata(self):
        self.assertTrue(self.client.equal(upto.mata(MATA), upto.timbuk(TIMBUK)))
        self.client.define("machine", upto.automaton(
            {"symbols": ["a", "b"]}, "p", ["q"], [("p", ["a"], "q"), ("q", ["b"], "q")]))
        self.assertTrue(self.client.equal(upto.named("machine"), upto.mata(MATA)))
        self.assertTrue(self.client.member(upto.config("q", "machine"), ["b", "b"]))

    def test_programs_terms_and_certificates(self):
        loop = upto.kat("while b do p", ["b"], construction="brzozowski")
        self.assertTrue(self.client.equal(loop, upto.kat("!b", ["b"]), assume=["b;p"]))
        verdict = self.client.equal(upto.smt('(re.+ (str.to_re "a"))'), "aa*", certificate=True)
        self.assertIn("(check-sat)", verdict.certificate)

    def test_traces(self):
        self.assertTrue(self.client.member(upto.ltlf("a U b"), [["a"], ["b"]]))
        self.assertTrue(self.client.equal(upto.ltlf("[]<>a", syntax="spin"), upto.ltlf("G F a")))
