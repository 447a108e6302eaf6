/** javac finds these only once all types are right. */
class Late {
    enum Level { LOW, HIGH }

    int switches(int number, Level level) {
        int complete = switch (level) { case LOW -> 1; case HIGH -> 2; };
        int constantLeftOut = switch (level) { case LOW -> 1; }; // error
        return switch (number) { case 1 -> 1; }; // error
    }
}
