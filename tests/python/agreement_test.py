"""Each function gives what the program gives."""

import io
import pathlib
import pickle

import Bio.Phylo
import dendropy
import klcf
import numpy as np
import pandas as pd
import pytest
import scipy.sparse.csgraph

pytestmark = [pytest.mark.usefixtures("genomes"), pytest.mark.filterwarnings("ignore::klcf.DataWarning")]
FIRST, SECOND = "g/genome1.fa", "g/genome3.fa"


def flags(options):
    names = {"--" + name.replace("_", "-"): value for name, value in options.items()}
    return " ".join(name if value is True else f"{name} {value}" for name, value in names.items())


def frame(text):
    return pd.read_csv(io.StringIO(text), sep="\t", na_values=["."])


def assert_same(table, text):
    assert len(table) > 0
    pd.testing.assert_frame_equal(pd.DataFrame(table), frame(text), check_dtype=False, rtol=1e-8)


def pair():
    return klcf.read_genome(FIRST), klcf.read_genome(SECOND)


@pytest.mark.parametrize("options", [{}, {"mismatches": 1, "engine": "suffix-tree"},
                                     {"strand": "forward", "mismatches": 40, "threads": 3}])
def test_longest_match(program, options):
    assert_same([klcf.longest_match(*pair(), **options)], program(f"klcf lcf {FIRST} {SECOND} {flags(options)}"))
    assert klcf.longest_match("abcde", "xbcye", mismatches=1, alphabet="bytes") == (4, 1, "+", "a", 1, 5, "b", 1, 5)
    assert klcf.longest_match("", "ACGT") == (0, 0, "+", ".", 0, 0, ".", 0, 0)


@pytest.mark.parametrize("options", [{}, {"suffix": True}, {"min_length": 60}])
def test_matching_statistics_and_index(program, options):
    query, target = pair()
    expected = frame(program(f"klcf ms {FIRST} {SECOND} -k 2 --witness {flags(options)}"))
    index = klcf.Index(target, mismatches=2)
    assert index.longest_match(query) == klcf.longest_match(query, target, mismatches=2)
    for found in (klcf.matching_statistics(query, target, mismatches=2, witness=True, **options),
                  index.matching_statistics(query, witness=True, **options)):
        assert np.array_equal(found.lengths, expected.length)
        assert np.array_equal(found.witnesses["start"], expected.start2)
        assert np.array_equal(found.witnesses["reverse"], expected.strand == "-")
        matched = found.lengths > 0
        assert [target.records[r].name for r in found.witnesses["record"][matched]] == list(expected.name2[matched])


def test_matches(program):
    query, target = pair()
    assert_same(klcf.matches(query, target), program(f"klcf matches {FIRST} {SECOND}"))
    assert_same(klcf.matches(query, min_length=12, mismatches=1), program(f"klcf matches {FIRST} --min-length 12 -k 1"))


@pytest.mark.parametrize("options", [{}, {"mismatches": 3, "exact_start": 2, "exact_end": 1, "circular": True},
                                     {"summary": True}, {"per_record": True, "strand": "forward"}])
def test_find(program, options):
    pathlib.Path("p.csv").write_text(f"name,sequence\nown,{pair()[0].letters(0, 20, 40)}\nloose,ACGTRYNNGCA\n")
    assert_same(klcf.find(klcf.read_patterns("p.csv"), "g", **options), program(f"klcf find p.csv g {flags(options)}"))


@pytest.mark.parametrize("options", [{}, {"metric": "jc"}, {"metric": "ani", "max_distance": 0.5}, {"sample": 300},
                                     {"query": FIRST, "mismatches": 1}, {"per_record": True, "memory": 1 << 30}])
def test_distances(program, options):
    assert_same(klcf.distances("g", **options), program(f"klcf dist g --format tsv {flags(options)}"))


@pytest.mark.parametrize("options", [{}, {"metric": "jc"}, {"sample": 300}])
def test_distance(program, options):
    found = klcf.distance(*pair(), **options)._asdict()
    expected = frame(program(f"klcf dist {FIRST} {SECOND} --format tsv {flags(options)}")).iloc[0, 2:]
    for name, value in expected.rename({"lcf_at_least": "lcf_length"}).items():
        assert found[name] == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize(("function", "options", "command"), [
    (klcf.distance_matrix, {}, "dist"), (klcf.distance_matrix, {"metric": "ani"}, "dist"),
    (klcf.aligned_matrix, {}, "ani --format phylip")])
def test_matrices_and_trees(program, genomes, function, options, command):
    matrix = function(genomes[::2], **options)
    rows = program(f"klcf {command} g/genome[135].fa {flags(options)} --tree t.nwk").splitlines()[1:]
    assert matrix.names == tuple(row.split()[0] for row in rows)
    np.testing.assert_allclose(matrix, [list(map(float, row.split()[1:])) for row in rows], rtol=1e-8)
    assert klcf.tree(matrix) == pathlib.Path("t.nwk").read_text()


@pytest.mark.parametrize(("make", "command"), [
    (lambda: klcf.distance_matrix("g", metric="log-acs", bootstrap=30), "dist --metric log-acs"),
    (lambda: klcf.aligned_matrix("g", distance="total-ani", bootstrap=30), "ani --distance total-ani")])
def test_a_tree_with_supports_opens_in_biopython_and_dendropy(program, make, command):
    program(f"klcf {command} g --bootstrap 30 --outgroup genome2 --tree t.nwk")
    matrix = pickle.loads(pickle.dumps(make()))
    newick = klcf.tree(matrix, outgroup="genome2")
    assert newick == pathlib.Path("t.nwk").read_text()
    tree = Bio.Phylo.read(io.StringIO(newick), "newick")
    supports = [clade.confidence for clade in tree.get_nonterminals() if clade.confidence is not None]
    labels = [node.label for node in dendropy.Tree.get(data=newick, schema="newick").internal_nodes() if node.label]
    assert (tree.root.clades[0].name, len(supports), max(supports)) == ("genome2", 3, 100)
    assert sorted(map(int, labels)) == sorted(supports)
    assert ">100</text>" in klcf.tree_plot(matrix, midpoint=True)


@pytest.mark.parametrize("options", [{}, {"all": True}, {"min_total_ani": 50, "max_snps": 1000}, {"store": "s.db"},
                                     {"min_ani": 90, "min_aligned": 0.3, "query": FIRST}])
def test_ani(program, options):
    assert_same(klcf.ani("g", **options), program(f"klcf ani g {flags(options)}"))


def test_identity(program):
    expected = frame(program(f"klcf ani {FIRST} {SECOND}")).iloc[0, 2:].to_dict()
    found = pickle.loads(pickle.dumps(klcf.identity(*pair())))
    assert {**found._asdict(), "sites": found.sites} == pytest.approx(expected, rel=1e-8)
    assert len(found) == 6


@pytest.mark.parametrize("scoring", ["auto", "anim"])
def test_align(program, scoring):
    paf = program(f"klcf align {FIRST} {SECOND} --scoring {scoring} --unaligned rest.tsv")
    blocks, unaligned, identity = klcf.align(*pair(), scoring=scoring)
    rows = [line.split("\t") for line in paf.splitlines()]
    assert [[*map(str, block.tolist()[:9]), block.beyond_doubt, f"cg:Z:{block.cigar}"] for block in blocks] == [
        [row[0], *row[2:6], *row[7:11], row[11] == "60", row[-1]] for row in rows]
    assert_same(unaligned, pathlib.Path("rest.tsv").read_text())
    assert identity == klcf.identity(*pair(), scoring=scoring)
    assert identity.ani == pytest.approx(100 * blocks.matches.sum() / blocks["columns"].sum())


@pytest.mark.parametrize("options", [{}, {"linkage": "single", "min_ani": 90}, {"priority": "scores"}])
def test_cluster(program, options):
    scores = {f"genome{i}": i for i in range(1, 7)}
    pathlib.Path("scores").write_text("".join(f"{name}\t{score}\n" for name, score in scores.items()))
    expected = program(f"klcf cluster g {flags(options)}")
    assert_same(klcf.cluster("g", **options), expected)
    if "priority" in options:
        assert_same(klcf.cluster("g", priority=scores), expected)
        assert_same(klcf.cluster("g", priority=pd.Series(scores)), expected)


def test_one_genome_and_many(program, genomes):
    query = pair()[0]
    assert_same([klcf.longest_match(query, mismatches=2)], program(f"klcf lcf {FIRST} -k 2"))
    assert np.array_equal(klcf.matching_statistics(query), frame(program(f"klcf ms {FIRST}")).length)
    found = klcf.collection_statistics(query, genomes[1:], witness=True)
    expected = frame(program(f"klcf ms {FIRST} g/genome[2-6].fa --witness"))
    assert np.array_equal(found.statistics, expected.length)
    assert [found.names[i] for i in found.genomes] == list(expected.genome2)


def test_unique(program):
    assert_same(klcf.unique([FIRST, SECOND], "g/genome5.fa", mismatches=0, once=True),
                program(f"klcf unique {FIRST} {SECOND} --exclude g/genome5.fa -k 0 --once"))
    assert_same(klcf.unique(FIRST, once=True), program(f"klcf unique {FIRST} --once"))


@pytest.mark.parametrize("options", [{"mismatches": 2}, {"summary": True, "max_size": 200}])
def test_pcr(program, options):
    letters = pair()[0].letters(0, 20, 180)
    forward, reverse = letters[:20], letters[-20:][::-1].translate(str.maketrans("ACGT", "TGCA"))
    pathlib.Path("a.csv").write_text(f"name,forward,reverse\nx,{forward},{reverse}\n")
    for assays in ("a.csv", klcf.read_assays("a.csv"), {"x": (forward, reverse)}, ("x", forward, reverse),
                   {"x": {"reverse": reverse, "forward": forward}}, pd.read_csv("a.csv"),
                   pd.read_csv("a.csv", index_col="name"), pd.read_csv("a.csv").to_dict("records")):
        assert_same(klcf.pcr(assays, "g", **options), program(f"klcf pcr a.csv g {flags(options)}"))
    assert klcf.pcr("a.csv", FIRST, sequences=True).sequence[0] == letters
    (product,) = klcf.pcr([(forward, reverse, letters[50:70])], FIRST)
    assert (product.assay, product.start, product.probe_mismatches) == ("assay1", 20, 0)
    assert list(klcf.find(pd.read_csv("a.csv"), FIRST).pattern) == ["x_forward", "x_reverse"]
    with pytest.raises(TypeError, match="an assay is"):
        klcf.pcr({"x": forward}, FIRST)


def test_snps_from_week_to_week(program):
    line = f"klcf snps --reference {FIRST} --max-snps 300,999"
    program(f"{line} g/genome[13].fa --clusters week1; {line} g/genome[135].fa --keep week1 --clusters week2 --mst m")
    first = klcf.snps([f"g/genome{n}.fa" for n in (1, 3)], reference=FIRST)
    calls = pickle.loads(pickle.dumps(klcf.snps([f"g/genome{n}.fa" for n in (1, 3, 5)], reference=FIRST)))
    for keep in "week1", first.clusters([300, 999]):
        assert_same(calls.clusters([300, 999], keep=keep), pathlib.Path("week2").read_text())
    assert_same(calls.mst(), pathlib.Path("m").read_text())
    assert "1 new isolate" in calls.report([300, 999], keep="week1")
    assert pickle.loads(pickle.dumps(first)).vcf() == first.vcf()


def test_the_spanning_tree_weighs_what_scipys_does():
    random = np.random.default_rng(1)
    genomes = [random.choice(list("ACGT"), 2000)]
    for _ in range(60):
        genomes.append(genomes[random.integers(len(genomes))].copy())
        genomes[-1][random.integers(2000, size=4)] = random.choice(list("ACGT"), 4)
    calls = klcf.snps([klcf.Genome("".join(letters), name=str(i)) for i, letters in enumerate(genomes)])
    # SciPy takes a distance of 0 for no edge.
    theirs = scipy.sparse.csgraph.minimum_spanning_tree(np.triu(calls.matrix().values + 1, 1)).sum()
    assert calls.mst().snps.sum() + len(genomes) - 1 == theirs


def test_snps(program, genomes):
    name = pair()[0].records[0].name
    pathlib.Path("m.bed").write_text(f"{name}\t0\t100\n")
    table = program(f"klcf snps g/genome[135].fa --reference {FIRST} --mask m.bed --min-spacing 5 --max-snps 999 "
                    "--clusters c --vcf v --core core --alignment all --tree t --tracts tracts --genome-table genomes")
    for mask in "m.bed", [(name, 0, 100)]:
        calls = klcf.snps(genomes[::2], reference=FIRST, mask=mask, min_spacing=5)
        assert_same(calls.pairs(999), table)
        assert_same(calls.clusters(999), pathlib.Path("c").read_text())
        assert [calls.vcf(), calls.core().fasta, calls.alignment(), klcf.tree(calls.matrix())] == [
            pathlib.Path(path).read_text() for path in ("v", "core", "all", "t")]
        assert_same(calls.genome_table(), pathlib.Path("genomes").read_text())
        assert list(calls.tracts().dtype.names) == pathlib.Path("tracts").read_text().split()
        assert list(calls.genomes.name) == ["genome1", "genome3", "genome5"]


def test_pack_and_identification(program):
    klcf.pack("g", "p.klcf")
    program("klcf pack g -o same.klcf; cmp p.klcf same.klcf")
    options = {"query": FIRST, "top": 2, "min_aligned_both": 0.01, "query_per_record": True}
    found = klcf.ani("p.klcf", **options)
    expected = frame(program(f"klcf ani g {flags(options)}"))
    assert list(found.name2) == list(expected.name2.fillna("."))
    with pytest.raises(klcf.UsageError, match="exists"):
        klcf.pack("g", FIRST)
    rows = program("klcf ani g --distance total-ani --format phylip").splitlines()[1:]
    np.testing.assert_allclose(klcf.aligned_matrix("g", distance="total-ani"),
                               [list(map(float, row.split()[1:])) for row in rows], rtol=1e-8)


def test_dereplication(program):
    qualities = {f"genome{i}": (50 + 5 * i, i % 3) for i in range(1, 7)}
    pathlib.Path("q.csv").write_text("genome,completeness,contamination\n"
                                     + "".join(f"{name}.fa,{a},{b}\n" for name, (a, b) in qualities.items()))
    earlier = klcf.cluster([FIRST, "g/genome2.fa"])
    expected = program(f"klcf cluster {FIRST} g/genome2.fa -o old; "
                       "klcf cluster g --quality q.csv --keep old --linkage complete --min-completeness 55")
    for quality, keep in ("q.csv", "old"), (qualities, earlier), (qualities, ["genome1", "genome2"]):
        assert_same(klcf.cluster("g", quality=quality, keep=keep, linkage="complete", min_completeness=55), expected)
