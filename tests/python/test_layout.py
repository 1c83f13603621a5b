"""Dependencies point one way, and what belongs to one file is named in no other."""

import ast
import re
from importlib.util import resolve_name

from support import ROOT

from gen.frontend.shaper import built_in
from gen.methods import known_methods, plain_mean

# Each may import only those before it. The modules beside the packages come first or last.
HELPERS = ["__init__", "errors", "limits", "numerics", "paths", "text", "interpreter"]
PASSES = ["frontend", "ir", "forms", "methods", "verify", "filters", "backend", "bundle", "inline"]
LAYERS = [*HELPERS, *PASSES, "command", "ninja_actions", "__main__"]


def sources(*patterns):
    paths = [path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file()]
    assert paths, patterns
    return {path.relative_to(ROOT): path.read_text("utf-8") for path in paths}


def imports(path, text):
    """Each imported name in full, as a list of its parts."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), ".".join(path.parts[:-1]))
            yield from (f"{module}.{alias.name}".split(".") for alias in node.names)


def includes(text):
    return re.findall(r'^\s*#\s*include ["<](.*)[">]', text, re.M)


def test_each_pass_imports_only_those_before_it():
    for path, text in sources("gen/**/*.py").items():
        layer = path.parts[1].removesuffix(".py")
        assert layer in LAYERS, f"give {layer} its place in LAYERS"
        allowed = ["__version__", *LAYERS[: LAYERS.index(layer) + 1]]
        for top, *rest in imports(path, text):
            assert top not in ("tools", "apps", "examples", "tests"), path
            assert top != "gen" or rest[0] in allowed, f"{path} imports {rest[0]}"


def test_hosts_include_only_the_public_headers():
    private = {path.name for path in sources("kernels/**/*.h")} | {"build.h"}
    for folder in ("include", "apps", "examples", "tools"):
        files = sources(f"{folder}/**/*.[ch]", f"{folder}/**/*.[ch]pp")
        own = {path.name for path in files}
        for path, text in files.items():
            for header in includes(text):
                assert header not in private - own and "kernels/" not in header, (path, header)


def test_the_library_includes_nothing_of_its_hosts():
    library = sources("include/*", "kernels/**/*.[ch]", "templates/**/*.j2")
    hosts = sources("apps/**/*.h", "examples/**/*.h", "tools/**/*.h")
    foreign = {path.name for path in hosts} - {path.name for path in library}
    for path, text in library.items():
        for header in includes(text):
            assert header not in foreign and ".." not in header, (path, header)


def test_nothing_depends_on_the_examples():
    for path, text in sources("apps/**/*.[ch]", "tools/**/*.[ch]").items():
        assert not [header for header in includes(text) if "examples/" in header], path


def test_a_method_is_named_only_in_its_own_file():
    """The plain mean is exempt in C, where it is the default."""
    files = sources("gen/**/*.py", "templates/**/*.j2", "kernels/**/*.[ch]")
    for name in known_methods():
        stem = name.replace("-", "_")
        for path, text in files.items():
            if str(path) == f"gen/methods/{stem}.py" or path.name == "__init__.py":
                continue
            if name != plain_mean(0).name:
                assert not re.search(rf"\b{name}\b|\b{stem}\d?\b|METHOD_{stem.upper()}", text), path
            elif path.parts[0] != "kernels":
                assert not re.search(rf'"{name}"|\.{stem} import|METHOD_{stem.upper()}', text), path


def test_no_shaper_has_code_of_its_own():
    names = "|".join(path.stem for path in built_in())
    for path, text in sources("kernels/**/*.[ch]", "templates/**/*.j2").items():
        assert not re.search(
            rf"deburr_(kernels_)?({names})_|shaper\.name\s*(==|!=|in )", text
        ), path


def test_intrinsics_stay_in_the_vocabularies():
    for path, text in sources("kernels/**/*.[ch]", "templates/**/*.j2").items():
        intrinsic = re.search(r"\b(?:simde)?_mm\d*_\w+_ps\b|\bv\w+q_[fsu]32\b", text)
        assert path.parent.name == "isa" or not intrinsic, path
