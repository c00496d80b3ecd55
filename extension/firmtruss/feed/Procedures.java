package firmtruss.feed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.neo4j.token.TokenHolders;

/**
 * What a firmtruss server asks. Each gives one row, with nulls where it has nothing to show to this user. The 1 in
 * their names is the version of these arguments and results: a server that needs another finds no feed, and scans.
 */
public final class Procedures {
  @Context public GraphDatabaseService database;
  @Context public SecurityContext security;

  public static final class Started {
    public String watch;
  }

  public static final class Positions {
    /** The last commit's number, if no commit is under way. */
    public Long settled;
    /** Changes with each of firmtruss's own commits. Null while one is under way. */
    public Long own;
    /** Watch → [position, whether a change is under way, details or null while they are changing]. */
    public Map<String, Object> watches;
  }

  public static final class Changes {
    /** Covers the commits that have ended. The lists also have those that are under way. */
    public Long position;
    /** [mark, the ids of the nodes that have it]. */
    public List<Object> marks;
    /** In order: [node, keys before, keys after, pack before, whether firmtruss has written since]. */
    public List<Object> vertices;
  }

  @Procedure(name = "firmtruss.feed1.watch", mode = Mode.READ)
  @Description("Starts to keep the changes to one firmtruss graph, in memory, unless that is being done.")
  public Stream<Started> watch(@Name("rules") Map<String, Object> given) throws InterruptedException {
    Feed feed = FeedExtension.feedOf(database);
    Rules rules = Rules.of(given);
    Watch watch = feed != null && mayRead(feed, rules) ? feed.watch(rules) : null;
    Started row = new Started();
    row.watch = watch == null ? null : watch.id;
    return Stream.of(row);
  }

  @Procedure(name = "firmtruss.feed1.positions", mode = Mode.READ)
  @Description("How many commits have changed each of these firmtruss graphs.")
  public Stream<Positions> positions(@Name("watches") List<String> ids) {
    Feed feed = FeedExtension.feedOf(database);
    Positions row = new Positions();
    if (feed == null) return Stream.of(row);
    List<Watch> shown = ids.stream().map(id -> find(feed, id)).filter(watch -> watch != null).toList();
    // Read first: every commit up to it has been heard of, so with none under way, all of them are whole.
    long last = dependency(feed, TransactionIdStore.class).getLastCommittedTransactionId();
    row.watches = new HashMap<>();
    synchronized (feed) {
      row.settled = feed.isIdle() ? last : null;
      row.own = feed.ownCommits();
      for (Watch watch : shown) {
        boolean pending = watch.pending().stream().anyMatch(Change::meetsRules);
        Long details = watch.pending().stream().anyMatch(Change::changesDetails) ? null : watch.details;
        row.watches.put(watch.id, Arrays.asList(watch.position, pending, details));
      }
    }
    return Stream.of(row);
  }

  @Procedure(name = "firmtruss.feed1.changes", mode = Mode.READ)
  @Description("The nodes of a firmtruss graph that have changed since a position.")
  public Stream<Changes> changes(@Name("watch") String id, @Name("position") long position) {
    Feed feed = FeedExtension.feedOf(database);
    Watch watch = feed == null ? null : find(feed, id);
    Changes row = new Changes();
    if (watch == null) return Stream.of(row);
    List<Change> changes;
    synchronized (feed) {
      changes = watch.since(position);
      if (changes == null) return Stream.of(row);
      row.position = watch.position;
    }
    Map<Long, Set<Long>> marked = new HashMap<>();
    row.vertices = new ArrayList<>();
    for (Change change : changes) {
      addMarks(marked, change.marks);
      if (change.withUnsure) addMarks(marked, change.unsure);
      boolean overwritten = watch.ownWrites > change.ownWritesBefore;
      for (Change.Vertex vertex : change.vertices)
        row.vertices.add(List.of(vertex.node(), vertex.keysBefore(), vertex.keysAfter(), vertex.pack(), overwritten));
    }
    row.marks = new ArrayList<>();
    marked.forEach((mark, nodes) -> row.marks.add(List.of(mark, List.copyOf(nodes))));
    return Stream.of(row);
  }

  private static void addMarks(Map<Long, Set<Long>> marked, Change.Marks marks) {
    for (int i = 0; i < marks.size; i += 2) marked.computeIfAbsent(marks.values[i], mark -> new HashSet<>()).add(marks.values[i + 1]);
  }

  private Watch find(Feed feed, String id) {
    Watch watch = feed.find(id);
    return watch != null && mayRead(feed, watch.rules) ? watch : null;
  }

  private boolean mayRead(Feed feed, Rules rules) {
    TokenHolders names = dependency(feed, TokenHolders.class);
    var tokens = new Access.Tokens(
        names.labelTokens()::getIdByName, names.relationshipTypeTokens()::getIdByName, names.propertyKeyTokens()::getIdByName);
    return Access.allows(security.mode(), rules, tokens);
  }

  private static <T> T dependency(Feed feed, Class<T> type) {
    return feed.database.getDependencyResolver().resolveDependency(type);
  }
}
