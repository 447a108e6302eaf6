package dev.jmlaw;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A build's source folders as the core takes them: one list, in which they refer to each other by position. */
final class Roots {
    private final List<SourceSet> sourceSets;
    private final List<Path> folders;

    Roots(List<SourceSet> sourceSets) {
        this.sourceSets = sourceSets;
        folders = sourceSets.stream().flatMap(SourceSet::folders).distinct().toList();
    }

    List<Integer> positionsOf(String sourceSet) {
        return positions(sourceSets.stream().filter(set -> set.name().equals(sourceSet)));
    }

    List<Map<String, Object>> toJson(Layout layout) {
        return folders.stream().map(folder -> toJson(folder, layout)).toList();
    }

    /** A folder that several source sets share sees what any of them sees; its own first, as on a classpath. */
    private Map<String, Object> toJson(Path folder, Layout layout) {
        List<SourceSet> owners = sourceSets.stream()
                .filter(set -> set.folders().anyMatch(folder::equals))
                .toList();
        Stream<SourceSet> seen = sourceSets.stream()
                .filter(other -> owners.stream().anyMatch(set -> set.sees().contains(other.name())));
        List<Integer> sees = new ArrayList<>(positions(Stream.concat(owners.stream(), seen)));
        sees.remove(Integer.valueOf(folders.indexOf(folder)));
        boolean generated = owners.stream().anyMatch(set -> set.generated().contains(folder));

        Map<String, Object> root = new LinkedHashMap<>();
        root.put("path", folder);
        root.put("out", generated ? null : layout.copyOf(folder));
        root.put("generated", generated);
        root.put("test", owners.stream().allMatch(SourceSet::test));
        root.put("encoding", owners.get(0).encoding());
        root.put("sees", sees);
        return root;
    }

    private List<Integer> positions(Stream<SourceSet> sets) {
        return sets.flatMap(SourceSet::folders).distinct().map(folders::indexOf).toList();
    }
}
