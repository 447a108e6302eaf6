class Shape {
    //@ invariant sides >= 0 && sides < 9;
    int sides;

    //@ requires by > 0; also requires by == 0;
    int grow(int by) {
        int next = sides + by;
        return next;
    }

    void grow(String... names) {
    }

    static class Ring extends Shape {
        String label = "ring";
    }
}
