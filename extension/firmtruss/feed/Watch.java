package firmtruss.feed;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The commits that have met one graph's rules since it was first asked for. Changed only under the feed's lock. */
final class Watch {
  /** New after a restart, so that no position outlives the changes that it counts. */
  final String id = UUID.randomUUID().toString();
  final Rules rules;
  /** The latest changes, oldest first. */
  final ArrayDeque<Change> kept = new ArrayDeque<>();
  /** Those of commits that have begun and not ended. */
  final List<Change> underWay = new ArrayList<>();
  /**
   * The nodes that have lost a watched label in those changes, each with how often. A server finds their vertices by
   * walking from them, so a relationship that is deleted there still has to leave a mark. Commits read it without the lock.
   */
  final Map<Long, Integer> unlabelled = new ConcurrentHashMap<>();
  /** The number of commits that have met a rule. */
  long position;
  /** The changes up to this position are not known any more. */
  long forgotten;
  /** The number of commits that have changed any property of the graph's nodes or relationships. */
  long details;
  /** Commits that gave an existing node one of the labels. */
  long relabelsBegun;
  volatile long relabelsEnded;
  /** firmtruss's own commits on this graph. */
  volatile long ownWrites;
  long lastUsed = System.nanoTime();

  Watch(Rules rules) {
    this.rules = rules;
  }

  void begin(Change change) {
    underWay.add(change);
    if (change.relabels) relabelsBegun++;
    for (Long node : change.unlabelled) unlabelled.merge(node, 1, Integer::sum);
  }

  /** Whether the change has been kept. One that was rolled back is counted, as readers have seen it under way. */
  boolean end(Change change, boolean committed) {
    underWay.remove(change);
    change.withUnsure = mayHaveMissedLabel(change);
    if (change.relabels) relabelsEnded++;
    if (change.changesDetails()) details++;
    if (!change.meetsRules()) return false;
    change.position = ++position;
    if (committed && !change.isLost()) return kept.add(change);
    if (committed) forgotten = position;
    release(change);
    return false;
  }

  void forgetOldest() {
    Change oldest = kept.remove();
    forgotten = Math.max(forgotten, oldest.position);
    release(oldest);
  }

  private void release(Change change) {
    for (Long node : change.unlabelled) unlabelled.computeIfPresent(node, (same, count) -> count == 1 ? null : count - 1);
  }

  /** A commit reads the labels of a relationship's ends without a lock, so another may be adding one just then. */
  private boolean mayHaveMissedLabel(Change change) {
    return relabelsBegun > change.relabelsEndedBefore;
  }

  /** The changes that are under way, as far as is known now. */
  List<Change> pending() {
    for (Change change : underWay) change.withUnsure = mayHaveMissedLabel(change);
    return underWay;
  }

  /** The changes after a position, with those under way last. Null where they are not all known. */
  List<Change> since(long after) {
    if (after < forgotten || after > position) return null;
    List<Change> changes = new ArrayList<>();
    for (var newest = kept.descendingIterator(); newest.hasNext(); ) {
      Change change = newest.next();
      if (change.position <= after) break;
      changes.add(change);
    }
    Collections.reverse(changes);
    for (Change change : pending()) {
      if (change.isLost()) return null;
      if (change.meetsRules()) changes.add(change);
    }
    return changes;
  }
}
