package firmtruss.feed;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import org.neo4j.kernel.internal.event.InternalTransactionEventListener;
import org.neo4j.logging.Log;

/**
 * Listens to one database's commits, and keeps their changes in a ring of bounded size.
 *
 * A commit's changes are known from before it can be seen until after it is whole, and it holds its locks for all that
 * time. So a reader never waits for a commit: it is told of those that are under way. The lock here is held only to
 * count and to link lists.
 */
final class Feed implements TransactionEventListener<Feed.Commit> {
  static final class Commit {
    Watches watches;
    boolean own;
    final List<Change> changes = new ArrayList<>(0);
  }

  private static final long RING_BYTES =
      1024 * Long.getLong("firmtruss.feed.kilobytes", Math.min(64 << 10, Runtime.getRuntime().maxMemory() >> 15));
  private static final int MOST_WATCHES = 1000;
  /** A watch that nobody has asked about for so long is ended, or for the shorter time where its place is needed. */
  private static final long IDLE_NANOS = TimeUnit.HOURS.toNanos(1);
  private static final long IDLE_NANOS_WHEN_FULL = TimeUnit.MINUTES.toNanos(1);
  private static final long START_MILLISECONDS = 1000;

  final GraphDatabaseAPI database;
  private final GlobalTransactionEventListeners listeners;
  private final Log log;
  private final Map<Rules, Watch> byRules = new HashMap<>();
  private Watches watches = new Watches(List.of());
  private final Set<Commit> underWay = new HashSet<>();
  /** The kept changes of all watches, oldest first. */
  private final ArrayDeque<Change> ring = new ArrayDeque<>();
  private long ringBytes;
  private long lastSweep = System.nanoTime();
  /** Counts firmtruss's own commits, from a number that is new after a restart. */
  private long ownCommits = ThreadLocalRandom.current().nextLong(1L << 52);

  Feed(GraphDatabaseAPI database, Log log) {
    this.log = log;
    this.database = database;
    this.listeners = database.getDependencyResolver().resolveDependency(GlobalTransactionEventListeners.class);
  }

  /** Never throws: what cannot be read is lost, and the commit goes on. */
  @Override
  public Commit beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService service) {
    Commit commit = new Commit();
    synchronized (this) {
      if (System.nanoTime() - lastSweep > IDLE_NANOS_WHEN_FULL) endIdle(IDLE_NANOS);
      commit.watches = watches;
      underWay.add(commit);
    }
    boolean own = false;
    List<Change> changes;
    try {
      own = CommitReader.isOwn(data);
      changes = isOnlyListener() ? new CommitReader(data, own, commit.watches, RING_BYTES / 4).read() : allLost(commit);
    } catch (Throwable failure) {
      log.warn("The change feed could not read a commit, so firmtruss will scan its graphs.", failure);
      changes = allLost(commit);
    }
    synchronized (this) {
      commit.own = own;
      commit.changes.addAll(changes);
      for (Change change : changes) if (!own || change.watch.rules.countsOwn()) change.watch.begin(change);
    }
    return commit;
  }

  private static List<Change> allLost(Commit commit) {
    return commit.watches.byId.values().stream().map(Change::lost).toList();
  }

  /** Another listener, such as an APOC trigger, may write within a commit, and Neo4j would not show that here. */
  boolean isOnlyListener() {
    for (var listener : listeners.getDatabaseTransactionEventListeners(database.databaseName()))
      if (listener != this && !(listener instanceof InternalTransactionEventListener)) return false;
    return true;
  }

  @Override
  public void afterCommit(TransactionData data, Commit commit, GraphDatabaseService service) {
    end(commit, true);
  }

  @Override
  public void afterRollback(TransactionData data, Commit commit, GraphDatabaseService service) {
    end(commit, false);
  }

  private synchronized void end(Commit commit, boolean committed) {
    if (!underWay.remove(commit)) return;
    if (commit.own) ownCommits++;
    for (Change change : commit.changes) {
      if (!change.watch.underWay.contains(change)) change.watch.ownWrites += change.meetsRules() ? 1 : 0;
      else if (change.watch.end(change, committed)) keep(change);
    }
    if (commit.watches != watches) notifyAll();
  }

  private void keep(Change change) {
    change.shrink();
    ring.add(change);
    for (ringBytes += change.bytes; ringBytes > RING_BYTES; ) {
      Change oldest = ring.remove();
      ringBytes -= oldest.bytes;
      oldest.watch.forgetOldest();
    }
  }

  /** The watch with these rules, started if need be. Null where there are too many. */
  synchronized Watch watch(Rules rules) throws InterruptedException {
    Watch known = byRules.get(rules);
    if (known != null) return used(known);
    if (byRules.size() >= MOST_WATCHES) endIdle(IDLE_NANOS_WHEN_FULL);
    if (byRules.size() >= MOST_WATCHES) return null;
    Watch watch = new Watch(rules);
    byRules.put(rules, watch);
    watches = new Watches(byRules.values());
    // The commits under way have not looked for its rules. Once they have ended, its position is a sound start.
    for (Commit commit : underWay) {
      Change lost = Change.lost(watch);
      commit.changes.add(lost);
      watch.begin(lost);
    }
    List<Commit> earlier = List.copyOf(underWay);
    for (long end = System.currentTimeMillis() + START_MILLISECONDS; earlier.stream().anyMatch(underWay::contains); ) {
      long left = end - System.currentTimeMillis();
      if (left <= 0) break;
      wait(left);
    }
    return watch;
  }

  private void endIdle(long idleNanos) {
    lastSweep = System.nanoTime();
    if (byRules.values().removeIf(watch -> lastSweep - watch.lastUsed > idleNanos)) watches = new Watches(byRules.values());
  }

  /** Null where there is none with this id. */
  synchronized Watch find(String id) {
    Watch watch = watches.byId.get(id);
    return watch == null ? null : used(watch);
  }

  synchronized boolean isIdle() {
    return underWay.isEmpty();
  }

  /** Null while one of them is under way. */
  synchronized Long ownCommits() {
    for (Commit commit : underWay) if (commit.own) return null;
    return ownCommits;
  }

  private static Watch used(Watch watch) {
    watch.lastUsed = System.nanoTime();
    return watch;
  }
}
