package samples;

//@ model import java.util.*;

/** An account. */
//@ nullable_by_default
public class Contracts {
    //@ public model instance \bigint total;
    //@ public ghost \seq<Integer> history = \seq.<Integer>empty();
    private /*@ spec_public non_null @*/ int[] parts; //@ in total; maps parts[*] \into total;
    java.util.List</*@ nullable @*/ String> /*@ non_null @*/ [] notes;
    int model, pure, requires;

    /*@ private represents total = (\sum int i; 0 <= i < parts.length; parts[i]);
      @ private represents total \such_that total >= 0;
      @ public invariant_redundantly \forall int i; 0 <= i < parts.length; parts[i] >= 0;
      @ public constraint total >= \old(total) for add(int), this.clear;
      @ initially model == pure <==> requires > 0 ==> (* it is so *);
      @ axiom \type(int[]) <: \typeof(new Object());
      @ readable model if pure > 0;
      @ ensures true; static_initializer
      @
      @ ensures \result >= 0;
      @ public model pure int count(Set<Integer> set) {
      @     int sum = 0;
      @     //@ maintaining sum >= 0;
      @     for (int each : set) { set.remove(each); sum += (int) each; }
      @     return sum;
      @ }
      @ public model static class Pair<A> { A first; invariant first != null; Pair(A a) { first = a; } }
      @*/

    /**
     * @param amount see {@link #parts}
     * @throws IllegalStateException never
     */
    /*@ public normal_behavior
      @   old int size = parts.length;
      @   {| requires amount > 0; assignable parts[0 .. size - 1], this.*;
      @   also requires amount == 0; modifies \nothing; |}
      @   ensures (\let int a = 1, long b = 2; a < b) && new HashSet<Integer> { Integer n | n > 0 }.isEmpty();
      @ also private exceptional_behaviour
      @   signals (IllegalStateException e) e != null; signals (Error);
      @   signals_only IllegalStateException, Error;
      @   callable clear(), Math.abs(int);
      @ implies_that
      @   diverges false;
      @*/
    public /*@ helper @*/ void add(/*@ non_null @*/ Integer amount) {
        //@ ghost int steps = 0;
        /*@ nullable @*/ Object last = (/*@ nullable @*/ Object) null;
        //@ loop_invariant 0 <= i
        //@     && i <= parts.length;
        //@ loop_writes i; decreases parts.length - i;
        scan: for (int i = 0; i < parts.length; i++)
            //@ set steps++;
            parts[i] += amount; //@ allow NullPointerException;
        //@ done:
        //+ESC@ assert \old(steps, done) == steps : "unchanged";
        //@ refining ensures model == 1;
        model = 1;
        //@ unreachable
    }

    @Deprecated
    //@ also requires true;
    void clear() { }
}
