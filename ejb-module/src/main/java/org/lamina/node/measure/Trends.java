package org.lamina.node.measure;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * What the whole group has done in the last hour, day, week or month, up to a few seconds ago. It
 * reads only the samples, so its cost does not grow with the viewings.
 */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class Trends {
  @EJB private CountTables tables;

  /**
   * Totals and samples from one look at the table, so that they agree.
   *
   * @param samples at most 120, evenly spaced, oldest first; the last is still growing
   */
  public record Trend(Duration step, TrendTotals totals, List<TrendSample> samples) {}

  public Trend trend(Duration period) {
    TrendSteps steps = TrendSteps.of(period, Instant.now());
    var byStep = tables.samples(steps.from(), steps.step());
    return new Trend(steps.step(), steps.totals(byStep), steps.samples(byStep));
  }
}
