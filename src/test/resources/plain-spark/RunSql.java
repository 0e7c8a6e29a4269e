import org.apache.spark.sql.SparkSession;

/** Does what {@code spark-sql -e} does: runs each argument as a statement, under the settings of the JVM. */
public class RunSql {
    public static void main(String[] statements) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", "false")
                .getOrCreate();
        for (String statement : statements) {
            spark.sql(statement).collectAsList().forEach(row -> System.out.println("ROW " + row.mkString(" ")));
        }
        spark.stop();
    }
}
