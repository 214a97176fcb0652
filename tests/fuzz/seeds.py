"""seeds.py TARGET.cpp FOLDER: writes the seeds that the target's "// Seeds:" comment names."""
import ast
import hashlib
import re
import sys
from pathlib import Path

LONGEST_SEED = 4096
CPP_STRING = re.compile(r'R"(\w*)\((.*?)\)\1"|\'(?:\\.|[^\\\'])\'|"((?:\\.|[^\\"\n])*)"', re.S)


def strings_in(path):
    text = path.read_text(errors="replace")
    if path.suffix == ".cpp":
        return [raw or re.sub(r'\\([\\"n])', lambda escape: escape[1].replace("n", "\n"), quoted)
                for _, raw, quoted in CPP_STRING.findall(text)]
    if path.suffix == ".py":
        return [node.value for node in ast.walk(ast.parse(text))
                if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    if path.suffix == ".md":
        return re.findall(r"^--> (.*)", text, re.M)
    return [text]


def main(target, folder):
    globs = " ".join(re.findall(r"^// Seeds: (.*)", target.read_text(), re.M)).split()
    seeds = {text.encode(errors="replace")[:LONGEST_SEED]
             for glob in globs for path in Path().glob(glob) for text in strings_in(path)}
    if not seeds:
        sys.exit(f"{target}: its '// Seeds:' comment leads to no seed")
    folder.mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
