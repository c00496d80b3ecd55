package firmtruss.feed;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What a graph is made of, as src/store/feed/rules.ts writes it. A change that meets a rule puts a mark on a node. Marks
 * are numbered: one for each node rule, and then two for each relationship rule, for its two ends.
 *
 * @param packs the properties that hold the index on a vertex, the pack first
 * @param countsOwn whether firmtruss's own commits count as changes
 */
record Rules(List<Key> keys, List<String> packs, List<Nodes> nodes, List<Relationships> relationships, boolean countsOwn) {
  /** A label of vertices, and the property that names them. */
  record Key(String label, String property) {}

  /** Met by a node that gains or loses the label, or has it while one of the properties changes. */
  record Nodes(String label, Set<String> properties) {}

  /** Met by a relationship in either direction. An end with no labels may be any node. */
  record Relationships(Set<String> types, Set<String> from, Set<String> to, Set<String> properties) {}

  static Rules of(Map<String, Object> given) {
    return new Rules(
        maps(given.get("keys")).stream().map(key -> new Key(text(key, "label"), text(key, "property"))).toList(),
        texts(given.get("packs")),
        maps(given.get("nodes")).stream().map(rule -> new Nodes(text(rule, "label"), set(rule, "properties"))).toList(),
        maps(given.get("relationships")).stream()
            .map(rule -> new Relationships(set(rule, "types"), set(rule, "from"), set(rule, "to"), set(rule, "properties")))
            .toList(),
        Boolean.TRUE.equals(given.get("countsOwn")));
  }

  int markOf(int relationshipRule, int end) {
    return nodes.size() + 2 * relationshipRule + end;
  }

  /** Whether the value of this property says which vertex a node is, or is a part of the index. */
  boolean identifies(String property) {
    for (Key key : keys) if (key.property.equals(property)) return true;
    return packs.contains(property);
  }

  @SuppressWarnings("unchecked")
  private static List<Map<String, Object>> maps(Object list) {
    return (List<Map<String, Object>>) list;
  }

  private static List<String> texts(Object list) {
    return ((List<?>) list).stream().map(String.class::cast).toList();
  }

  private static Set<String> set(Map<String, Object> rule, String name) {
    return Set.copyOf(texts(rule.get(name)));
  }

  private static String text(Map<String, Object> rule, String name) {
    return Objects.requireNonNull((String) rule.get(name), name);
  }
}
