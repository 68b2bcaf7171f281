package org.lamina.web.api;

import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.TreeMap;
import org.lamina.node.group.Group;
import org.lamina.node.group.Membership;

/** The members of the deployment group that are ready to serve; none on a single node. */
@Path("group")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed({"admin", "operator", "auditor"})
@ApplicationScoped
public class GroupResource {
  @EJB private Group group;

  /**
   * A member.
   *
   * @param self whether it is the one that answers
   * @param timer whether it runs the singleton timer
   */
  public record MemberJson(String name, String url, boolean self, boolean timer) {}

  @GET
  public Items<MemberJson> listMembers() {
    Membership now = group.membership();
    String timekeeper = group.timekeeper().orElse("");
    return Items.all(
        new TreeMap<>(now.members()).entrySet(),
        member ->
            new MemberJson(
                member.getKey(),
                member.getValue().toString(),
                member.getKey().equals(now.self()),
                member.getKey().equals(timekeeper)));
  }
}
