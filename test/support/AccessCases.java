package firmtruss.feed;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.neo4j.internal.kernel.api.security.AccessMode;

/** Prints whether a watch is shown to a user from whom one thing is hidden. For test/feed/extension.test.js. */
public final class AccessCases {
  /** A name's id is its place here. */
  private static final List<String> NAMES = List.of("Person", "KNOWS", "id", "age", "pack", "since", "unrelated");

  public static void main(String[] arguments) {
    Set<String> people = Set.of("Person");
    Rules rules = new Rules(
        List.of(new Rules.Key("Person", "id")),
        List.of("pack"),
        List.of(new Rules.Nodes("Person", Set.of("age"))),
        List.of(new Rules.Relationships(Set.of("KNOWS"), people, people, Set.of("since"))),
        false);
    var tokens = new Access.Tokens(NAMES::indexOf, NAMES::indexOf, NAMES::indexOf);
    for (String hidden : List.of("nothing hidden", "unrelated", "some nodes", "some relationships", "id", "age", "pack", "since"))
      System.out.println(hidden + ": " + Access.allows(hiding(hidden), rules, tokens));
  }

  private static AccessMode hiding(String hidden) {
    int property = NAMES.indexOf(hidden);
    return (AccessMode) Proxy.newProxyInstance(AccessMode.class.getClassLoader(), new Class<?>[] {AccessMode.class}, (mode, method, given) -> {
      if (method.getName().equals("allowsTraverseAllLabels")) return !hidden.equals("some nodes");
      if (method.getName().equals("allowsTraverseAllRelTypes")) return !hidden.equals("some relationships");
      Object asked = given[given.length - 1];
      return asked instanceof int[] all ? Arrays.stream(all).noneMatch(id -> id == property) : !asked.equals(property);
    });
  }
}
