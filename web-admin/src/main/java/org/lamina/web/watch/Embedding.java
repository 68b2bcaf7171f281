package org.lamina.web.watch;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.function.Supplier;
import org.lamina.node.policy.EmbeddingSites;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;

/** The sites of the policy in force, parsed once for each change. */
@Named
@ApplicationScoped
public class Embedding {
  private record Parsed(String text, EmbeddingSites sites) {}

  @EJB private Policies policies;
  private Supplier<Policy> policy;
  private volatile Parsed parsed = new Parsed("", EmbeddingSites.parse(""));

  @PostConstruct
  void start() {
    policy = policies.reader();
  }

  /** Answers like {@link #current}, without a call through the container. */
  public Supplier<EmbeddingSites> reader() {
    return this::current;
  }

  public EmbeddingSites current() {
    String text = policy.get().embeddingSites();
    Parsed known = parsed;
    if (!known.text().equals(text)) {
      known = new Parsed(text, EmbeddingSites.parse(text));
      parsed = known;
    }
    return known.sites();
  }
}
