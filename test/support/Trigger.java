import java.util.Map;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** A plugin that works as a trigger does: it runs a statement inside each commit that creates a node with the label Fire. */
public class Trigger {
  private static TransactionEventListenerAdapter<Void> listener;

  @Context public GraphDatabaseService database;

  @Procedure("trigger.add")
  public void add(@Name("statement") String statement) {
    listener =
        new TransactionEventListenerAdapter<>() {
          @Override
          public Void beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService service) {
            for (var entry : data.assignedLabels())
              if (entry.label().name().equals("Fire")) transaction.execute(statement, Map.of()).close();
            return null;
          }
        };
    management().registerTransactionEventListener(database.databaseName(), listener);
  }

  @Procedure("trigger.remove")
  public void remove() {
    management().unregisterTransactionEventListener(database.databaseName(), listener);
  }

  private DatabaseManagementService management() {
    return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(DatabaseManagementService.class);
  }
}
