package firmtruss.feed;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.neo4j.internal.kernel.api.security.AccessMode;

/** A deleted node cannot be checked against a user's privileges, so a watch is shown only to one who could read it all. */
final class Access {
  /** Each gives a name's id, or a negative number where nothing has that name yet. */
  record Tokens(ToIntFunction<String> label, ToIntFunction<String> type, ToIntFunction<String> property) {}

  private static final Map<String, Method> METHODS = new HashMap<>();

  static {
    for (Method method : AccessMode.class.getMethods()) METHODS.put(method.getName(), method);
  }

  private Access() {}

  static boolean allows(AccessMode mode, Rules rules, Tokens tokens) {
    if (!mode.allowsTraverseAllLabels() || !mode.allowsTraverseAllRelTypes()) return false;
    Stream<String> tested = rules.nodes().stream().flatMap(rule -> rule.properties().stream());
    Stream<String> keys = rules.keys().stream().map(Rules.Key::property);
    int[] ofNodes = ids(Stream.of(tested, keys, rules.packs().stream()).flatMap(names -> names), tokens.property);
    int[] ofRelationships = ids(rules.relationships().stream().flatMap(rule -> rule.properties().stream()), tokens.property);
    int[] labels = ids(rules.nodes().stream().map(Rules.Nodes::label), tokens.label);
    if (!reads(mode, "allowsReadPropertyAllLabels", "allowsTraverseAndReadAllMatchingNodeProperties", labels, ofNodes)) return false;
    if (ofRelationships.length == 0) return true;
    int[] types = ids(rules.relationships().stream().flatMap(rule -> rule.types().stream()), tokens.type);
    return reads(mode, "allowsReadPropertyAllRelTypes", "allowsTraverseAndReadAllMatchingRelProperties", types, ofRelationships);
  }

  /** Neo4j 5.26 has the first method, and later releases the second. With neither, the answer is no. */
  private static boolean reads(AccessMode mode, String ofEach, String ofAll, int[] owners, int[] properties) {
    try {
      var method = METHODS.get(ofAll);
      if (method != null) return (Boolean) method.invoke(mode, owners, properties);
      for (int property : properties) if (!(Boolean) METHODS.get(ofEach).invoke(mode, property)) return false;
      return true;
    } catch (ReflectiveOperationException | RuntimeException failure) {
      return false;
    }
  }

  private static int[] ids(Stream<String> names, ToIntFunction<String> idOf) {
    return names.mapToInt(idOf).filter(id -> id >= 0).distinct().toArray();
  }
}
