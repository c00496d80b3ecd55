package firmtruss.feed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;

/** Works out the changes of one transaction, just before its commit, while what it deletes can still be read. */
@SuppressWarnings("removal")
final class CommitReader {
  private static final Label LEDGER = Label.label("_FirmTrussLedger");
  private static final String RESERVED_PREFIX = "firmtruss_";
  private static final int BYTES_PER_MARK = 32;
  private static final int BYTES_PER_NODE = 600;
  /** Of an own commit it only matters whether it meets the rules, and one that has this much to note is taken to. */
  private static final int MOST_OWN_BYTES = 8 << 10;

  /** What the transaction does to a node that has or had a watched label. */
  private static final class NodeChange {
    final Node node;
    final Set<String> gained = new HashSet<>();
    final Set<String> lost = new HashSet<>();
    /** The properties that change. The value is the one before, but only where it identifies the node. */
    final Map<String, Object> before = new HashMap<>();

    NodeChange(Node node) {
      this.node = node;
    }
  }

  private final TransactionData data;
  private final boolean own;
  private final Watches watches;
  /** From before any label was read. Absent for 0. */
  private final Map<Watch, Long> relabelsEnded;
  private final Map<Watch, Change> changes = new HashMap<>();
  private final Map<Watch, Map<Long, NodeChange>> nodes = new HashMap<>();
  private long bytesLeft;

  /** The changes that would take more than `mostBytes` together are lost. */
  CommitReader(TransactionData data, boolean own, Watches watches, long mostBytes) {
    this.data = data;
    this.own = own;
    this.watches = watches;
    this.bytesLeft = mostBytes;
    this.relabelsEnded = new HashMap<>();
    for (Watch watch : watches.byId.values()) if (watch.relabelsEnded > 0) relabelsEnded.put(watch, watch.relabelsEnded);
  }

  /** Each of firmtruss's transactions adds 1 to its ledger. */
  static boolean isOwn(TransactionData data) {
    for (PropertyEntry<Node> entry : data.assignedNodeProperties()) {
      if (entry.key().equals("commits")
          && entry.previouslyCommittedValue() instanceof Long before
          && entry.value().equals(before + 1)
          && entry.entity().hasLabel(LEDGER)) return true;
    }
    return false;
  }

  List<Change> read() {
    if (watches.byId.isEmpty()) return List.of();
    for (LabelEntry entry : data.assignedLabels()) readLabel(entry, true);
    for (LabelEntry entry : data.removedLabels()) readLabel(entry, false);
    readNodeProperties(data.assignedNodeProperties());
    readNodeProperties(data.removedNodeProperties());
    for (Relationship relationship : data.createdRelationships()) readRelationship(relationship, null);
    for (Relationship relationship : data.deletedRelationships()) readRelationship(relationship, null);
    for (var entry : data.assignedRelationshipProperties()) readRelationship(entry.entity(), entry.key());
    for (var entry : data.removedRelationshipProperties()) readRelationship(entry.entity(), entry.key());
    for (Watch watch : List.copyOf(nodes.keySet())) markNodes(changeOf(watch));
    return List.copyOf(changes.values());
  }

  private void readLabel(LabelEntry entry, boolean gained) {
    String label = entry.label().name();
    for (Watch watch : watches.byLabel.getOrDefault(label, Set.of())) {
      NodeChange node = nodeChange(changeOf(watch), entry.node());
      if (node != null) (gained ? node.gained : node.lost).add(label);
    }
  }

  private void readNodeProperties(Iterable<PropertyEntry<Node>> entries) {
    long last = -1;
    Set<Watch> concerned = Set.of();
    for (PropertyEntry<Node> entry : entries) {
      Node node = entry.entity();
      if (node.getId() != last) concerned = watchesOf(node);
      last = node.getId();
      for (Watch watch : concerned) readNodeProperty(changeOf(watch), entry);
    }
  }

  private void readNodeProperty(Change change, PropertyEntry<Node> entry) {
    String property = entry.key();
    Rules rules = change.watch.rules;
    change.details |= !property.startsWith(RESERVED_PREFIX);
    boolean identifies = rules.identifies(property);
    if (!identifies && rules.nodes().stream().noneMatch(rule -> rule.properties().contains(property))) return;
    NodeChange node = nodeChange(change, entry.entity());
    if (node != null) node.before.put(property, identifies ? entry.previouslyCommittedValue() : null);
  }

  /** Those with a label that the node has, or had. */
  private Set<Watch> watchesOf(Node node) {
    Set<Watch> found = new HashSet<>();
    nodes.forEach((watch, changed) -> {
      if (changed.containsKey(node.getId())) found.add(watch);
    });
    if (!data.isDeleted(node))
      for (Label label : node.getLabels()) found.addAll(watches.byLabel.getOrDefault(label.name(), Set.of()));
    return found;
  }

  /** `property` is null where the relationship is made or deleted. */
  private void readRelationship(Relationship relationship, String property) {
    for (Watches.RelationshipRule found : watches.byType.getOrDefault(relationship.getType().name(), List.of())) {
      Change change = changeOf(found.watch());
      if (change.marks.overflowed) continue;
      Rules.Relationships rule = found.watch().rules.relationships().get(found.number());
      boolean matters = property == null || rule.properties().contains(property);
      Node start = relationship.getStartNode();
      Node end = relationship.getEndNode();
      boolean deleted = property == null && data.isDeleted(relationship);
      readEnds(change, found.number(), start, end, matters, deleted);
      readEnds(change, found.number(), end, start, matters, deleted);
    }
  }

  private void readEnds(Change change, int number, Node from, Node to, boolean matters, boolean deleted) {
    Rules rules = change.watch.rules;
    Rules.Relationships rule = rules.relationships().get(number);
    boolean sure = fits(change, from, rule.from(), deleted) && fits(change, to, rule.to(), deleted);
    if (!sure && isUncounted(change)) return;
    if (!matters) {
      change.details |= sure;
      change.unsureDetails = true;
      return;
    }
    Change.Marks marks = sure ? change.marks : change.unsure;
    if (marks.overflowed) return;
    if (!sure && bytesLeft < 2 * BYTES_PER_MARK) dropUnsure(change);
    else if (spend(change, 2 * BYTES_PER_MARK)) {
      marks.add(rules.markOf(number, 0), from.getId());
      marks.add(rules.markOf(number, 1), to.getId());
    }
  }

  /** Whether the node has one of the labels, or had one before this commit, or with `orEarlier`, may have had. */
  private boolean fits(Change change, Node node, Set<String> labels, boolean orEarlier) {
    if (labels.isEmpty()) return true;
    NodeChange changed = nodes.getOrDefault(change.watch, Map.of()).get(node.getId());
    for (String label : labels) if ((changed != null && changed.lost.contains(label)) || has(node, label)) return true;
    // After the labels, as a node is listed there before its loss can be seen.
    return orEarlier && change.watch.unlabelled.containsKey(node.getId());
  }

  private void markNodes(Change change) {
    Map<Long, NodeChange> changed = nodes.get(change.watch);
    List<Rules.Nodes> rules = change.watch.rules.nodes();
    Set<Long> relabelled = new HashSet<>();
    for (NodeChange node : changed.values()) {
      if (!node.lost.isEmpty() && !data.isDeleted(node.node)) change.unlabelled.add(node.node.getId());
      if (!node.gained.isEmpty()) relabelled.add(node.node.getId());
      for (int mark = 0; mark < rules.size(); mark++) if (meets(node, rules.get(mark))) change.marks.add(mark, node.node.getId());
      Change.Vertex vertex = vertexOf(change.watch.rules, node);
      if (vertex == null) continue;
      if (!spend(change, vertex.textBytes())) return;
      change.vertices.add(vertex);
    }
    if (!relabelled.isEmpty()) for (Node node : data.createdNodes()) relabelled.remove(node.getId());
    change.relabels = !relabelled.isEmpty();
  }

  private boolean meets(NodeChange node, Rules.Nodes rule) {
    if (node.gained.contains(rule.label()) || node.lost.contains(rule.label())) return true;
    return rule.properties().stream().anyMatch(node.before::containsKey) && has(node.node, rule.label());
  }

  /** Null where the node is the same vertex as before, with the same index, or is none and was none. */
  private Change.Vertex vertexOf(Rules rules, NodeChange node) {
    List<Object> before = new ArrayList<>();
    List<Object> after = new ArrayList<>();
    for (Rules.Key key : rules.keys()) {
      boolean has = has(node.node, key.label());
      boolean had = node.lost.contains(key.label()) || (has && !node.gained.contains(key.label()));
      before.add(had ? keyOf(valueBefore(node, key.property())) : null);
      after.add(has ? keyOf(valueAfter(node, key.property())) : null);
    }
    boolean labelled = after.stream().anyMatch(key -> key != null);
    boolean repacked = labelled && rules.packs().stream().anyMatch(node.before::containsKey);
    if (before.equals(after) && !repacked) return null;
    Object pack = rules.packs().isEmpty() ? null : valueBefore(node, rules.packs().get(0));
    return new Change.Vertex(node.node.getId(), before, after, pack instanceof String text ? text : "");
  }

  private Object valueBefore(NodeChange node, String property) {
    return node.before.containsKey(property) ? node.before.get(property) : valueAfter(node, property);
  }

  private Object valueAfter(NodeChange node, String property) {
    return data.isDeleted(node.node) ? null : node.node.getProperty(property, null);
  }

  private boolean has(Node node, String label) {
    return !data.isDeleted(node) && node.hasLabel(Label.label(label));
  }

  private static Object keyOf(Object value) {
    if (value instanceof String || value instanceof Character) return value.toString();
    boolean integer = value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte;
    return integer ? (Object) ((Number) value).longValue() : Boolean.FALSE;
  }

  private Change changeOf(Watch watch) {
    return changes.computeIfAbsent(watch, absent -> new Change(watch, relabelsEnded.getOrDefault(watch, 0L)));
  }

  /** Null where the change is lost. */
  private NodeChange nodeChange(Change change, Node node) {
    if (change.marks.overflowed) return null;
    NodeChange known = nodes.getOrDefault(change.watch, Map.of()).get(node.getId());
    if (known != null || !spend(change, BYTES_PER_NODE)) return known;
    NodeChange made = new NodeChange(node);
    nodes.computeIfAbsent(change.watch, watch -> new HashMap<>()).put(node.getId(), made);
    return made;
  }

  /** False where there is no room. The change is then lost, which leaves its room to the others. */
  private boolean spend(Change change, long bytes) {
    if (bytes > bytesLeft) changes.values().forEach(this::dropUnsure);
    if (bytes <= bytesLeft && !(isUncounted(change) && change.bytes > MOST_OWN_BYTES)) {
      bytesLeft -= bytes;
      change.bytes += bytes;
      return true;
    }
    bytesLeft += change.bytes;
    change.lose();
    nodes.remove(change.watch);
    return false;
  }

  private boolean isUncounted(Change change) {
    return own && !change.watch.rules.countsOwn();
  }

  private void dropUnsure(Change change) {
    long bytes = BYTES_PER_MARK * (change.unsure.size / 2L);
    bytesLeft += bytes;
    change.bytes -= bytes;
    change.unsure.drop();
  }
}
