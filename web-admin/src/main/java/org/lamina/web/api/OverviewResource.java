package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.List;
import org.lamina.node.measure.TrendSample;
import org.lamina.node.measure.TrendTotals;
import org.lamina.node.measure.Trends;
import org.lamina.node.settings.InvalidSetting;

/** The figures of the console's overview. */
@Path("overview")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class OverviewResource {
  @EJB private Trends trends;

  /** What the group has done in a period, as a whole and step by step. */
  public record OverviewJson(
      String period, long stepSeconds, TrendTotals totals, List<TrendSample> samples) {}

  @GET
  public OverviewJson getOverview(@QueryParam("period") @DefaultValue("day") String period) {
    Trends.Trend trend = trends.trend(length(period));
    return new OverviewJson(period, trend.step().toSeconds(), trend.totals(), trend.samples());
  }

  private static Duration length(String period) {
    return switch (period) {
      case "hour" -> Duration.ofHours(1);
      case "day" -> Duration.ofDays(1);
      case "week" -> Duration.ofDays(7);
      case "month" -> Duration.ofDays(30);
      default -> throw new InvalidSetting("period must be hour, day, week or month");
    };
  }
}
