#!/bin/sh
# Stands in for OpenJML's launchers. A recording has, for each start, `$ FIRST-ARGUMENT`, the output, and `$ exit CODE`.
tool=$(dirname "$0")
echo "$1" >>"$tool/starts"
awk -v wanted="$(wc -l <"$tool/starts")" -v first="$1" '
  /^\$ exit / { if (start == wanted) { code = $3; found = 1 } next }
  /^\$ / { if (++start == wanted && $2 != first) exit; next }
  start == wanted { print }
  END { if (!found) { print "the recording has no start " wanted + 0 " with " first; code = 99 } exit code }
' "$tool/recording"
