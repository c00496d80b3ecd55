package firmtruss.feed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What one commit did to one watched graph. */
final class Change {
  /**
   * A vertex that came, went or was renamed, or whose index properties changed. The keys have an entry for each of the
   * rules' keys: null without that label, and false where the value is neither text nor an integer.
   *
   * @param pack the one that it had before; empty where there was none, or something else than text
   */
  record Vertex(long node, List<Object> keysBefore, List<Object> keysAfter, String pack) {
    long textBytes() {
      long characters = pack.length();
      for (List<Object> keys : List.of(keysBefore, keysAfter))
        for (Object key : keys) if (key instanceof String text) characters += text.length();
      return 2 * characters;
    }
  }

  /** Pairs of a mark and a node's id. */
  static final class Marks {
    long[] values = new long[0];
    int size;
    boolean overflowed;

    void add(int mark, long node) {
      if (size == values.length) values = Arrays.copyOf(values, Math.max(4, 2 * size));
      values[size++] = mark;
      values[size++] = node;
    }

    void drop() {
      values = new long[0];
      size = 0;
      overflowed = true;
    }
  }

  final Watch watch;
  final long relabelsEndedBefore;
  final long ownWritesBefore;
  final Marks marks = new Marks();
  /** Of relationships whose ends lacked a label. They count if `withUnsure`. */
  final Marks unsure = new Marks();
  final List<Vertex> vertices = new ArrayList<>(0);
  /** The nodes that lose a watched label, and stay. */
  final List<Long> unlabelled = new ArrayList<>(0);
  volatile boolean withUnsure;
  boolean relabels;
  boolean details;
  boolean unsureDetails;
  long position;
  /** About what it takes in the heap: at first with all that reading it needs, and once kept, without. */
  long bytes;

  Change(Watch watch, long relabelsEndedBefore) {
    this.watch = watch;
    this.relabelsEndedBefore = relabelsEndedBefore;
    this.ownWritesBefore = watch.ownWrites;
  }

  /** A change that may have been anything. */
  static Change lost(Watch watch) {
    Change change = new Change(watch, Long.MAX_VALUE);
    change.lose();
    return change;
  }

  void lose() {
    marks.drop();
    unsure.drop();
    vertices.clear();
    unlabelled.clear();
    details = true;
    relabels = true;
  }

  /** For when its commit has ended. */
  void shrink() {
    if (!withUnsure) unsure.drop();
    bytes = 250 + 8L * (marks.values.length + unsure.values.length) + 100L * unlabelled.size();
    for (Vertex vertex : vertices) bytes += 250 + vertex.textBytes();
  }

  boolean isLost() {
    return marks.overflowed || (withUnsure && unsure.overflowed);
  }

  boolean meetsRules() {
    return isLost() || marks.size > 0 || !vertices.isEmpty() || (withUnsure && unsure.size > 0);
  }

  boolean changesDetails() {
    return details || (withUnsure && unsureDetails);
  }
}
