package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.lamina.node.viewing.OversightBean;

/** What a title's page says of a trimmed file. */
@Named
@RequestScoped
public class TrimNote {
  @EJB private OversightBean oversight;
  @Inject private PageParameters parameters;

  /** The seconds that are skipped at its start; empty if none are. */
  public String getSkipped() {
    return parameters
        .id()
        .flatMap(oversight::skippedStart)
        .map(time -> BigDecimal.valueOf(time.micros(), 6).setScale(2, RoundingMode.HALF_UP))
        .filter(seconds -> seconds.signum() > 0)
        .map(seconds -> seconds.stripTrailingZeros().toPlainString())
        .orElse("");
  }
}
