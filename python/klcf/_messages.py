"""The library's messages name the program's flags. Here they get the names of Python's keywords."""

import re

PHRASES = {
    "--format tsv, without --tree or --plot": "them to klcf.distances or klcf.ani instead",
    "-l (--list)": "klcf.read_list",
    "a list (-l)": "a mapping",
    "--shard": "the program's --shard",
    "klcf ani": "klcf.ani",
    "klcf cluster": "klcf.cluster",
    "klcf snps": "klcf.snps",
}
SWITCHES = {"-i": "per_record", "-r": "recursive", "--raw": "raw", "--all": "all", "--skip-empty": "skip_empty",
            "--once": "once", "--circular": "circular"}
CHOICES = {"strand", "engine", "metric", "alphabet", "isa", "linkage", "scoring", "distance"}
VALUES = ("forward|both|auto|acs|log-acs|jc|ani[mb]?|dna|protein|bytes|suffix-tree|greedy|single|complete|sse2|avx2|"
          "avx512|neon")
FLAG = re.compile(
    rf"(?<![^\s(])(?:(?P<phrase>{'|'.join(map(re.escape, PHRASES))})|(?P<flag>-[kir]|--[a-z]+(?:-[a-z]+)*)"
    rf"(?: (?P<value>\d+(?:\.\d+)?|{VALUES}))?)(?![\w/-]|\.\w)")


def in_keywords(message: str) -> str:
    def keyword(found: re.Match[str]) -> str:
        if found["phrase"]:
            return PHRASES[found["phrase"]]
        flag, value = found["flag"], found["value"]
        if flag in SWITCHES:
            return f"{SWITCHES[flag]}=True" + (f" {value}" if value else "")
        name = "mismatches" if flag == "-k" else flag[2:].replace("-", "_")
        if value is None:
            return name
        return f'{name}="{value}"' if name in CHOICES else f"{name}={value}"

    return FLAG.sub(keyword, message)
