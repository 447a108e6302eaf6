# Turns members in random order (a.b.C#m(int), one a line) into steps, one a line, taking the kinds in turn.
# Variable: kinds, separated by spaces. No two steps name the same member name or rename the same class.

function keys(kind, simple, member, name) {
  if (kind == "rename-class") return "to = \"" simple "Renamed\""
  member = (member ~ /\(/ ? "method" : "field") " = \"" member "\""
  if (kind ~ /^rename/) return member ", to = \"" name "Renamed\""
  if (kind ~ /visibility/) return member ", to = \"" (drawn % 2 ? "public" : "private") "\""
  return member
}

BEGIN {
  FS = "#"
  count = split(kinds, kind_at, " ")
}

{
  kind = kind_at[drawn % count + 1]
  name = $2
  sub(/\(.*/, "", name)
  simple = $1
  sub(/.*\./, "", simple)
  subject = kind == "rename-class" ? simple : name
  if (subject in seen || (kind ~ /field/ && $2 ~ /\(/) || (kind ~ /method/ && $2 !~ /\(/)) next
  seen[subject]
  print "{ " (kind ~ /^(rename|change)/ ? "law" : "rule") " = \"" kind "\", class = \"" $1 "\", " keys(kind, simple, $2, name) " },"
  drawn++
}
