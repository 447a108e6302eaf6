import java.util.*;
import other.Guarded;

class Access extends Guarded {
    private int own;
    private void own() {}

    Access(String x) { super(x); } // error

    <T extends Access> void members(Guarded plain, Access mine, T variable, int[] array) {
        field = mine.field + super.field + Guarded.shared + variable.field;
        Runnable bound = super::method;
        new Guarded() {};
        int accessibleOverload = choose("a");
        array.clone()[0] = array.length;
        Nested named;
        Object opaque = secret();
        plain.field = 1; // error
        plain.method(); // error
        bound = plain::method; // error
        packaged = 1; // error
        new Guarded(); // error
        new Nested(); // error
        Guarded.Secret unnamed; // error
        secret().open(); // error
        secret().open = 1; // error
        spread(); // error
        accept(secret -> {}); // error
        run(() -> {}); // error
        variable.own = 1; // error
        variable.own(); // error
        array.finalize(); // error
    }

    abstract static class Shape { Shape(int x) {} abstract void draw(); }
    static class NoConstructor extends Shape { void draw() {} } // error
    static class Circle extends Shape implements Drawn {
        Circle() {} // error
        public void draw() {
            Drawn.super.outline();
            Drawn.blank();
            super.draw(); // error
            new Shape(1); // error
            new Drawn(); // error
            new Drawn(1) {}; // error
            ((Drawn) this).blank(); // error
            blank(); // error
            List.super.size(); // error
        }
    }
    interface Drawn { default void outline() {} static void blank() {} }
    interface Redrawn extends Drawn { default void outline() {} }
    static class Twice implements Drawn, Redrawn {
        public void outline() { Drawn.super.outline(); } // error
    }

    class Inner {}
    static class Given extends Inner { Given(Access outer) { outer.super(); } }
    static class Wrong extends Inner { Wrong(String outer) { outer.super(); } } // error
    Object staticThroughObject = this.new Twice(); // error
}
