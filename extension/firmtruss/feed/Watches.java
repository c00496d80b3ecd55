package firmtruss.feed;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The watches at one moment, by what they watch. It never changes, so commits read it without a lock. */
final class Watches {
  record RelationshipRule(Watch watch, int number) {}

  final Map<String, Watch> byId = new HashMap<>();
  final Map<String, Set<Watch>> byLabel = new HashMap<>();
  final Map<String, List<RelationshipRule>> byType = new HashMap<>();

  Watches(Collection<Watch> watches) {
    for (Watch watch : watches) {
      byId.put(watch.id, watch);
      for (Rules.Nodes rule : watch.rules.nodes()) byLabel.computeIfAbsent(rule.label(), label -> new HashSet<>()).add(watch);
      List<Rules.Relationships> rules = watch.rules.relationships();
      for (int number = 0; number < rules.size(); number++) {
        for (String type : rules.get(number).types())
          byType.computeIfAbsent(type, name -> new ArrayList<>()).add(new RelationshipRule(watch, number));
      }
    }
  }
}
