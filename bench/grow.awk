# Writes a hierarchy whose every class overrides and calls the methods of the class above, one class a file.
# Variables: folder; depth (a chain of classes), width (leaves below the first) and members (methods in each).

function write(name, parent,    file, i) {
  file = folder "/" name ".java"
  print "class " name (parent ? " extends " parent : "") " {" > file
  for (i = 0; i < members; i++) {
    print "    int m" i "() { return " (parent ? "super.m" i "()" : i ? "m0()" : 0) " + 1; }" > file
  }
  print "}" > file
  close(file)
}

BEGIN {
  for (level = 0; level < depth; level++) write("C" level, level ? "C" (level - 1) : "")
  for (leaf = 0; leaf < width; leaf++) write("Leaf" leaf, "C0")
}
