package firmtruss.feed;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.logging.internal.LogService;

/** Gives each database a feed for as long as it runs. */
public final class FeedExtension extends ExtensionFactory<FeedExtension.Dependencies> {
  public interface Dependencies {
    GraphDatabaseAPI database();

    DatabaseManagementService management();

    LogService logs();
  }

  /** By database name. */
  private static final Map<String, Feed> FEEDS = new ConcurrentHashMap<>();

  public FeedExtension() {
    super(ExtensionType.DATABASE, "firmtruss-feed");
  }

  /** Null in a cluster, where a listener does not see the commits that other members have led, and beside other listeners. */
  static Feed feedOf(GraphDatabaseService database) {
    Feed feed = FEEDS.get(database.databaseName());
    return feed != null && feed.database.mode().name().equals("SINGLE") && feed.isOnlyListener() ? feed : null;
  }

  @Override
  public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
    GraphDatabaseAPI database = dependencies.database();
    String name = database.databaseName();
    return new LifecycleAdapter() {
      @Override
      public void start() {
        if (name.equals("system")) return;
        Feed feed = new Feed(database, dependencies.logs().getInternalLog(Feed.class));
        dependencies.management().registerTransactionEventListener(name, feed);
        FEEDS.put(name, feed);
      }

      @Override
      public void stop() {
        Feed feed = FEEDS.remove(name);
        if (feed != null) dependencies.management().unregisterTransactionEventListener(name, feed);
      }
    };
  }
}
