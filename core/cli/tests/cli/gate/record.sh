#!/bin/sh
# Starts the real launcher of the same name, and adds what it says to the recording that replay.sh reads.
tool=$(dirname "$0")
echo "$1" >>"$tool/starts"
"$tool/real/$(basename "$0")" "$@" >"$tool/output" 2>&1
code=$?
cat "$tool/output"
{
  echo "\$ $1"
  sed -e '/^Picked up /d' -e "s|$(cd "$tool/real" && pwd -P)|/openjml|g" "$tool/output"
  echo "\$ exit $code"
} >>"$tool/recording"
exit $code
