package org.lamina.web.security;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class NextPageTest {
  @ParameterizedTest
  @ValueSource(strings = {"/users.xhtml", "/titles.xhtml?search=Gr%C3%BC%C3%9Fe&origin=a"})
  void aPageOfTheConsoleIsKept(String page) {
    assertThat(NextPage.after(page)).isEqualTo(page);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "https://elsewhere.example/users.xhtml",
        "//elsewhere.example/users.xhtml",
        "/\\elsewhere.xhtml",
        "/web/origin/page.xhtml",
        "/users.xhtml?a\r\nSet-Cookie:b",
        "/login.xhtml",
        "/logout",
        "/favicon.ico"
      })
  void anythingElseLeadsToTheOverview(String wanted) {
    assertThat(NextPage.after(wanted)).isEqualTo("/");
    assertThat(NextPage.login(wanted)).isEqualTo("/login.xhtml");
  }
}
