"""Holds the schemas of `rpc.discover`, and docs/protocol.md, to real requests and results."""
import unittest

from support import ROOT, Daemon

TYPES = {"object": dict, "array": list, "string": str, "boolean": bool, "integer": int,
         "number": (int, float)}

A = {"regex": "a+", "flags": "i", "match": "search", "dialect": "python"}
AUTOMATON = {"automaton": {"alphabet": {"symbols": ["a"]}, "initial": "p", "final": ["p"],
                           "transitions": [{"from": "p", "guard": ["a"], "to": "p"}]}}

# In this order, on one connection, each of them succeeds.
CALLS = [
    ("auth", {"token": "any"}),
    ("define", {"name": "x", "language": AUTOMATON}),
    ("check.equal", {"left": "x", "right": {"config": "p", "of": "x"}, "engine": "congruence"}),
    ("check.subset", {"left": A, "right": {"smt": "re.none"}, "shortest": True}),
    ("check.disjoint", {"left": {"ltlf": "GFa", "syntax": "plain"}, "right": {"ltlf": "b"}}),
    ("check.empty", {"language": {"and": [A, {"not": A}]}, "core": True}),
    ("check.universal", {"language": {"minus": [A, A]}, "limits": {"time_ms": 60000}}),
    ("check.member", {"language": {"star": {"reverse": "x"}}, "word": ["a"]}),
    ("sample", {"language": A, "count": 2, "seed": 0}),
    ("export", {"language": A, "format": "dot"}),
    ("reduce", {"language": A, "method": "minimal", "name": "y"}),
    ("audit", {"rules": [{"name": "a", "language": A, "file": "f", "line": 1, "keep": True},
                         {"name": "b", "language": A}, {"name": "c", "unreadable": "why"}]}),
    ("diff", {"old": [{"name": "a", "language": A}], "new": [], "rule_time_ms": 60000}),
    ("check.equal", {"left": {"kat": "b;p", "tests": ["b"]}, "right": {"kat": "0"},
                     "assume": ["p"], "certificate": True}),
    ("smt.run", {"script": "(check-sat) (exit)", "fallback": False}),
    ("sample", {"language": "x", "count": 2, "seed": 1}),
    ("export", {"language": A, "format": "dot"}),
    ("drop", {"name": "y"}),
    ("session.open", {"name": "s"}),
    ("session.list", {}),
    ("session.export", {"name": "s"}),
    ("session.close", {"name": "s"}),
    ("cancel", {"id": 99}),
    ("server.info", {}),
    ("rpc.discover", {}),
]


class Discovery(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(Daemon()).connect()
        document = cls.client.call("rpc.discover")
        cls.methods = {method["name"]: method for method in document["methods"]}
        cls.schemas = document["components"]["schemas"]

    def fits(self, value, schema):
        """Stricter than JSON Schema: an object with listed properties may have no others."""
        if "$ref" in schema:
            return self.fits(value, self.schemas[schema["$ref"].rsplit("/", 1)[1]])
        if "oneOf" in schema:
            return sum(self.fits(value, option) for option in schema["oneOf"]) == 1
        if "enum" in schema:
            return value in schema["enum"]
        types = schema.get("type", list(TYPES))
        if not any(isinstance(value, TYPES[name]) for name in TYPES if name in types):
            return False
        if isinstance(value, list):
            return all(self.fits(item, schema.get("items", {})) for item in value)
        if not isinstance(value, dict) or "properties" not in schema:
            return True
        parts = [schema["properties"].get(key, schema.get("additionalProperties")) for key in value]
        return (set(schema.get("required", ())) <= set(value) and all(parts)
                and all(map(self.fits, value.values(), parts)))

    def check_call(self, name, params):
        described = {param["name"]: param for param in self.methods[name]["params"]}
        for key, value in params.items():
            self.assertTrue(self.fits(value, described[key]["schema"]), key)
        for key in [key for key, param in described.items() if param["required"]]:
            error = self.client.error_of(name, **{**params, key: None})
            self.assertEqual(error.data["pointer"], "/" + key)
        result = self.client.call(name, **params)
        self.assertTrue(self.fits(result, self.methods[name]["result"]["schema"]), result)

    def test_requests_and_results_fit_their_schemas(self):
        calls = [*CALLS, ("session.import", {"name": "t", **self.client.call("session.export")})]
        self.assertEqual({name for name, _ in calls}, set(self.methods))
        for name, params in calls:
            with self.subTest(name):
                self.check_call(name, params)

    def test_the_schemas_refuse_what_the_server_does(self):
        for language in [{"regex": "a", "flag": "i"}, {"regex": 1}, {"or": [{}, 1]}, 1]:
            self.assertFalse(self.fits(language, self.schemas["Language"]))
            self.assertEqual(self.client.error_of("check.empty", language=language).kind, "syntax")

    def test_the_manual_names_every_method_and_parameter(self):
        manual = (ROOT / "docs/protocol.md").read_text()
        names = {*self.methods, *self.schemas["Engine"]["enum"],
                 *(param["name"] for method in self.methods.values() for param in method["params"])}
        self.assertEqual([name for name in names if f"`{name}`" not in manual], [])


if __name__ == "__main__":
    unittest.main()
