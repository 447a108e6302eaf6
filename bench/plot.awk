# Draws each step's speed-up over javac, by kind, on a logarithmic axis, as SVG.
# Input: kind and seconds, sorted by kind. Variable: baseline, javac's seconds.

function x(ratio) {
  return 190 + 230 * log(ratio < 1 ? 1 : ratio > 200 ? 200 : ratio) / log(10)
}

function text(left, top, anchor, words) {
  return sprintf("<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", left, top, anchor, words)
}

$1 != kind {
  kind = $1
  y += 26
  marks = marks text(180, y + 4, "end", kind)
}

{
  marks = marks sprintf("<circle cx=\"%.1f\" cy=\"%d\" r=\"4\" fill=\"#1f6fb2\" fill-opacity=\"0.6\"/>\n", x(baseline / $2), y)
}

END {
  printf "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 750 %d\" font-family=\"sans-serif\" font-size=\"13\">\n", y + 66
  print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
  count = split("1 2 5 10 20 50 100 200", ticks, " ")
  for (i = 1; i <= count; i++) {
    printf "<path d=\"M%d 10V%d\" stroke=\"#ddd\"/>\n", x(ticks[i]), y + 16
    printf "%s", text(x(ticks[i]), y + 32, "middle", ticks[i])
  }
  printf "%s%s</svg>\n", marks, text(x(14), y + 55, "middle", "times faster than javac attributes java.base; one dot a step")
}
