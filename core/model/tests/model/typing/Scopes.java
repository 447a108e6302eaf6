import static java.lang.Math.*;
import static java.util.Collections.emptyList;

import java.util.*;

class Scopes<T> {
    int shadowed;
    T held;
    static class Base { String shadowed; private String hidden; Base() {} Base(Object x) {} }
    int hidden;
    interface Left { int BOTH = 1; }
    interface Right { int BOTH = 2; }
    static class Sides implements Left, Right {}
    enum Colour { RED, GREEN { @Override int value() { return RED.value(); } }; int value() { return 0; } }

    enum Counted { ONE; static int count; Counted() { count++; } } // error

    void locals(Object object) {
        int before = shadowed;
        String shadowed = "";
        shadowed.trim();
        this.shadowed++;
        new Base() {
            String inherited = shadowed.trim();
            int notInherited = hidden + before;
        };
        for (int i = 0; i < 1; i++) {}
        i++; // error
        switch (before) { case 0: int shared; default: shared = 1; }
        try (var in = new java.io.StringReader("")) { in.close(); } finally { in.close(); } // error
        double imported = max(PI, 1);
        List<String> none = emptyList();
        int both = Sides.BOTH; // error
        Missing.call(); // error
    }

    void patterns(Object o) {
        if (o instanceof String a && a.isEmpty()) { a.trim(); }
        if (!(o instanceof String b) || b.isEmpty()) {} else { b.trim(); }
        if (o instanceof String c || c.isEmpty()) {} // error
        int length = o instanceof String d ? d.length() : 0;
        if (!(o instanceof String e)) { return; }
        e.trim();
        if (!(o instanceof String f)) { e.trim(); }
        f.trim(); // error
        while (!(o instanceof String g)) { o = ""; }
        g.trim();
        while (!(o instanceof String h)) { break; }
        h.trim(); // error
    }

    class Inner { T get() { return held; } class Deeper extends Inner {} }

    static void statics(Scopes<String> outer, Colour colour) {
        outer.new Inner().get().trim();
        outer.new Inner() { int length() { return get().length(); } };
        Objects.hash(outer.new Inner() { int length() { return get().length(); } }.length());
        switch (colour) { case RED: case GREEN: }
        switch (colour) { case BLUE: } // error
        shadowed++; // error
        locals(null); // error
        this.toString(); // error
        super.toString(); // error
        new Inner(); // error
        T variable; // error
        Scopes.patterns(null); // error
        int captured = outer.shadowed;
        record Local() { int get() { return captured; } } // error
    }

    static class Nested extends Base {
        int own;
        Nested() { super(own); } // error
        Nested(int x) { super(new Object() { int copy = x; }); }
        Nested(long x) { this(hashCode()); } // error
        Nested(char x) { super(this); } // error
        int outer() { return Scopes.this.shadowed; } // error
        String kept() { return super.hidden + ((Base) this).hidden; }
        String notInherited() { return this.hidden; } // error
    }

    static class Secretive { private int Math; private int java; }

    static class Unobscured extends Secretive {
        int throughType() { return Math.abs(1); }
        int throughPackage() { return java.lang.Math.abs(1); }
        byte folded() { return java.lang.Byte.SIZE; }
        int asVariable() { return Math; } // error
    }

    record Point(int x, int y) {
        Point { x = abs(x); }
        int sum() { return x + y() + new Point(1, 2).x; }
    }
}
