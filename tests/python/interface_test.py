"""What may be passed, and what comes back."""

import inspect
import pathlib
import pickle
import re

import klcf
import numpy as np
import pandas as pd
import pytest
import tqdm
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

ROOT = pathlib.Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.filterwarnings("ignore:record ends")


@pytest.mark.parametrize("form", [str, str.encode, Seq, lambda text: SeqRecord(Seq(text), id="b"),
                                  lambda text: klcf.Genome(text, name="b")])
def test_every_form_of_a_sequence(form):
    assert klcf.longest_match("TTGATTACAGG", form("atgtaatcg"), mismatches=0) == (7, 0, "-", "a", 2, 9, "b", 1, 8)


def test_letters_take_the_alphabet_of_a_genome_beside_them():
    assert klcf.longest_match("GATTACA", klcf.Genome("MKLEGATTACAQPF"), mismatches=0).length == 7
    with pytest.raises(klcf.Error, match="is dna but b is protein"):
        klcf.longest_match("GATTACA", "MKLEGATTACAQPF")


def test_a_str_is_a_path_only_if_it_cannot_be_letters(genomes):
    pathlib.Path("ACGT").write_text(">x\nGGGGGGGGGG\n")
    assert klcf.longest_match("ACGT", "ACGT").length == 4
    assert klcf.longest_match("g/genome1.fa", "g/genome1.fa", alphabet="bytes").length == len("g/genome1.fa")
    with pytest.raises(klcf.Error, match="g/absent.fa is neither a file nor a sequence"):
        klcf.longest_match("g/absent.fa", "ACGT")
    with pytest.raises(TypeError, match="reads a file"):
        klcf.find(genomes[0], "g")


@pytest.mark.parametrize("as_path", [pathlib.Path, str])
def test_every_function_on_two_genomes_takes_their_paths(genomes, as_path):
    paths = as_path(genomes[0]), as_path(genomes[3])
    loaded = [klcf.read_genome(path) for path in paths]
    for figures in (klcf.longest_match, klcf.distance, klcf.identity, lambda a, b: klcf.align(a, b).blocks.tolist(),
                    lambda a, b: klcf.matches(a, b).tolist(), lambda a, b: klcf.Index(b).longest_match(a),
                    lambda a, b: klcf.matching_statistics(a, b).lengths.tolist(),
                    lambda a, b: klcf.collection_statistics(a, [b]).statistics.lengths.tolist()):
        assert repr(figures(*paths)) == repr(figures(*loaded))


def test_plain_text_gets_an_error_that_names_its_alphabet():
    for call in lambda: klcf.longest_match("to be or not", "to see or"), lambda: klcf.Genome("Hello, world."):
        with pytest.raises(klcf.Error, match='alphabet="bytes"'):
            call()


def test_each_function_has_the_memory_of_its_command(genomes):
    pathlib.Path("large.fa").write_text(">large\n" + "ACGTTGCA" * 1_000_000)
    for call in (lambda **room: klcf.unique("g", "large.fa", **room),
                 lambda **room: klcf.collection_statistics("ACGTTGCA", ["large.fa"], **room)):
        with pytest.raises(klcf.Error, match="memory"):
            call(memory=1 << 20)
    pair = ("ACGTACG", "TTGACCA")
    assert klcf.find(pair[0], "g", memory=64 << 20).tolist() == klcf.find(pair[0], "g").tolist()
    assert klcf.pcr({"a": pair}, "g", summary=True, memory=64 << 20).genome.tolist() == [path.stem for path in genomes]


def test_every_form_of_a_collection(genomes):
    expected = klcf.ani("g").tolist()
    loaded = klcf.read_genomes("g")
    pathlib.Path("list").write_text("".join(f"{path}\n" for path in genomes))
    for form in (pathlib.Path("g"), genomes, map(str, genomes), loaded, loaded[:2] + genomes[2:],
                 klcf.read_list("list"), {path.stem: path for path in genomes}, {g.name: g for g in loaded}):
        assert klcf.ani(form).tolist() == expected
    assert klcf.ani("g", query=loaded[0]).tolist() == klcf.ani("g", query=genomes[0]).tolist()
    by_record = klcf.distances(genomes[:2], per_record=True).tolist()
    assert klcf.distances(loaded[:2], per_record=True).tolist() == by_record
    assert klcf.distances([r for path in genomes[:2] for r in SeqIO.parse(path, "fasta")]).tolist() == by_record
    assert klcf.distances([r for path in genomes[:2] for r in klcf.read_records(path)]).tolist() == by_record


def test_every_form_of_patterns():
    genome = klcf.Genome("TTGATTACAGG", name="g")
    for form in {"p": "GATYACA"}, klcf.Pattern("p", "GATYACA"), [("p", b"GATYACA")], SeqRecord(Seq("GATYACA"), id="p"):
        assert klcf.find(form, genome).tolist() == [("p", "g", "g", "+", 2, 9, 0, "GATTACA")]
    assert list(klcf.find(["GATT", "ACAG"], genome).pattern) == ["GATT", "ACAG"]


def test_a_genome_gives_its_letters_back():
    genome = klcf.Genome({"x": "acgtRu", "empty": "", "y": "GGA"}, name="g")
    assert genome.records == (("x", 0, 6), ("empty", 6, 0), ("y", 6, 3))
    assert [genome.letters(), genome.letters("y"), genome.letters(0, 1, -1)] == ["ACGTNTGGA", "GGA", "CGTN"]
    assert repr(genome) == "<klcf.Genome 'g': 9 letters of dna in 3 records>"
    every_byte = bytes(range(256))
    assert klcf.Genome(every_byte, alphabet="bytes").letters().encode("utf-8", "surrogateescape") == every_byte


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_results_are_read_only_also_after_pickling(genomes, protocol):
    def again(value):
        return pickle.loads(pickle.dumps(value, protocol))

    a, b = map(klcf.read_genome, genomes[:3:2])
    for value in a, klcf.longest_match(a, b), klcf.distance(a, b), klcf.identity(a, b):
        assert again(value) == value
        with pytest.raises(AttributeError):
            setattr(value, getattr(value, "_fields", ["name"])[0], 0)
    assert again(klcf.Index(b, mismatches=9)).longest_match(a) == klcf.longest_match(a, b, mismatches=9)
    for value, array_of in [(klcf.matching_statistics(a, b, witness=True), np.asarray),
                            (klcf.distance_matrix("g"), np.asarray), (klcf.ani("g"), lambda table: table.ani)]:
        copy = again(value)
        assert repr(copy) == repr(value)
        assert not array_of(value).flags.writeable and not array_of(copy).flags.writeable


def test_arrays_are_not_copied(genomes):
    statistics, matrix = klcf.matching_statistics("ACGT", "ACGA"), klcf.distance_matrix("g")
    for whole, array in (statistics, statistics.lengths), (matrix, matrix.values):
        assert not array.flags.owndata
        assert np.shares_memory(np.asarray(whole), array)


def test_tables_and_matrices_suit_pandas_and_scipy(genomes):
    assert list(pd.DataFrame(klcf.ani(genomes[:2])).columns)[:3] == ["name1", "name2", "ani"]
    table = klcf.ani("g")
    assert repr(table).splitlines()[1].split()[:2] == [table[0].name1, table["name2"][0]]
    matrix = klcf.distance_matrix("g")
    assert np.array_equal(squareform(matrix), matrix.condensed())
    assert linkage(matrix.condensed()).shape == (5, 4)


def test_options_are_keyword_only():
    for function in filter(inspect.isfunction, vars(klcf).values()):
        parameters = inspect.signature(function).parameters.values()
        assert sum(each.kind == each.POSITIONAL_OR_KEYWORD for each in parameters) <= 2


@pytest.mark.parametrize(("options", "error"), [
    ({"mismatches": -1}, klcf.UsageError), ({"threads": 0}, klcf.UsageError), ({"engine": "fast"}, klcf.UsageError),
    ({"strand": "-"}, ValueError), ({"mismatches": 1.5}, TypeError), ({"mismatch": 1}, TypeError)])
def test_a_bad_option_is_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        klcf.longest_match("ACGT", "ACGT", **options)


def test_errors_and_warnings(genomes):
    with pytest.raises(klcf.Error, match="No such file"):
        klcf.ani(["g", "gone\udcff.fa"])
    pathlib.Path("gaps.fa").write_text(">x\nAC--GT\n")
    for call in klcf.read_genome, lambda path: klcf.distances([path, "g"]), lambda path: klcf.find("ACGT", path):
        with pytest.warns(klcf.DataWarning, match="2 alignment gaps") as caught:
            call("gaps.fa")
        assert caught[0].filename == __file__


def test_progress_suits_tqdm(genomes):
    for call in (lambda **more: klcf.ani("g", **more), lambda **more: klcf.find("ACGT", "g", **more),
                 lambda **more: klcf.Index("ACGT").longest_match("AC", **more)):
        with tqdm.tqdm(total=100) as bar:
            call(progress=bar.update)
        assert bar.n == 100


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual(tmp_path, monkeypatch, program, page):
    monkeypatch.chdir(tmp_path)
    program(re.search(r"^folder=.*(?=^set -x)", (ROOT / "scripts/quickstart").read_text(), re.M | re.S)[0]
            .replace("build/bin/", ""))
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(), re.S)
    for language, text in blocks:
        if language == "sh" and re.search("^klcf ", text, re.M):
            assert program(text)
    names = {}
    exec("".join(text for language, text in blocks if language == "python"), names)
    assert names["klcf"] is klcf


def test_every_oligo_of_an_assay_is_searched():
    genome = klcf.Genome("TTACGTGACCTTGATTACAGGCATGCATTAGG")
    forward, reverse, probe = "ACGTGACCTT", "CCTAATGCAT", "GATTACAGGC"
    for patterns in ({"N1": (forward, reverse, probe)}, [("N1", forward, reverse, probe)],
                     {"N1": {"forward": forward, "reverse": reverse, "probe": probe}}):
        assert list(klcf.find(patterns, genome).pattern) == ["N1_forward", "N1_probe", "N1_reverse"]
    assert list(klcf.find({"N1": (forward, reverse)}, genome).pattern) == ["N1_forward", "N1_reverse"]
    assert list(klcf.find([(forward, reverse)], genome).pattern) == [forward, reverse]
    assert list(klcf.find([("gag", forward)], genome).pattern) == ["gag"]


def test_words_that_are_read_as_dna_get_a_warning(recwarn):
    assert klcf.longest_match("banana", "ananas", mismatches=0, alphabet="bytes").length == 5
    klcf.longest_match("GGACTACNVGGGTWTCTAAT", "ACGTNNNNNNNNACGT")
    assert not recwarn.list
    with pytest.warns(klcf.DataWarning, match='alphabet="bytes"') as caught:
        klcf.longest_match("banana", "ananas")
    assert caught[0].filename == __file__


def test_messages_name_keywords(genomes):
    with pytest.raises(klcf.UsageError, match="min_ani is in percent; for 95%, pass min_ani=95$"):
        klcf.ani("g", min_ani=0.95)
    with pytest.raises(klcf.UsageError, match='engine="suffix-tree" solves only lcf with mismatches=1'):
        klcf.longest_match("ACGT", "ACGT", engine="suffix-tree")
    with pytest.raises(klcf.Error, match="pass per_record=True"):
        pathlib.Path("two.fa").write_text(">a\nACGT\n>b\nTTGA\n")
        klcf.distances("two.fa")
    for call in (lambda: klcf.longest_match("A", "C", k=2), lambda: klcf.Index("A", k=2),
                 lambda: klcf.find("A", "g", k=2)):
        with pytest.raises(TypeError, match="'k'.*'mismatches'"):
            call()


def test_help_shows_every_keyword():
    assert {"threads", "progress", "store", "per_record", "min_ani"} <= inspect.signature(klcf.ani).parameters.keys()
    for name in klcf.__all__:
        if inspect.isfunction(getattr(klcf, name)) or name == "Index":
            assert "**" not in str(inspect.signature(getattr(klcf, name)))


def test_a_matrix_goes_into_pandas_with_its_names(genomes):
    matrix = klcf.distance_matrix("g")
    assert matrix.to_pandas().loc["genome2", "genome5"] == matrix.values[1, 4]


def test_a_matrix_must_fit_in_memory():
    many = [klcf.Genome("ACGT", name=str(number)) for number in range(6000)]
    for function in klcf.distance_matrix, klcf.aligned_matrix:
        with pytest.raises(klcf.Error, match="a matrix of 6000 genomes needs.*klcf.distances"):
            function(many, memory=200 << 20)
