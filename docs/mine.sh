#!/usr/bin/env bash
# Mines priorities on generated shops, and prints the winner. Usage: mine.sh KIND "FURTHER TERMS" [flags of search]
# All formulas are tried on a few small shops, and the best 300 again on many more, so that the winner is not just lucky.
set -euo pipefail
kind=$1 terms=$2 db=$(mktemp -u)
shift 2
trap 'rm -f "$db"' EXIT
best() { seqmine query --db "$db" --format csv "SELECT name AS formula FROM ranking WHERE run = '$1' ORDER BY arpd LIMIT $2"; }
python3 "$(dirname "$0")/formulas.py" $terms |
  seqmine search --db "$db" --run few --priorities - "$@" --instances "$kind":{20x10:12,30x5:12,40x10:8} > /dev/null
best few 300 | seqmine search --db "$db" --run many --priorities - "$@" --instances "$kind":{20x20,50x5,50x20,100x10}:50:2 > /dev/null
best many 1 | tail -n 1 | tr -d "'"
