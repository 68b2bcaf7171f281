<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/web-app_6_0.xsd"
         version="6.0">
  <request-character-encoding>UTF-8</request-character-encoding>

  <context-param>
    <param-name>jakarta.faces.FACELETS_SKIP_COMMENTS</param-name>
    <param-value>true</param-value>
  </context-param>
  <!-- PrimeFaces gives its scripts a nonce, and moves on* attributes into them. -->
  <context-param>
    <param-name>primefaces.CSP</param-name>
    <param-value>true</param-value>
  </context-param>

  <filter>
    <filter-name>client</filter-name>
    <filter-class>org.lamina.web.security.ClientFilter</filter-class>
    <async-supported>true</async-supported>
  </filter>
  <filter-mapping>
    <filter-name>client</filter-name>
    <url-pattern>/*</url-pattern>
  </filter-mapping>

  <servlet>
    <servlet-name>faces</servlet-name>
    <servlet-class>jakarta.faces.webapp.FacesServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>
  <servlet-mapping>
    <servlet-name>faces</servlet-name>
    <url-pattern>*.xhtml</url-pattern>
  </servlet-mapping>
  <welcome-file-list>
    <welcome-file>index.xhtml</welcome-file>
  </welcome-file-list>

  <error-page>
    <location>/error</location>
  </error-page>

  <session-config>
    <session-timeout>30</session-timeout>
    <cookie-config>
      <http-only>true</http-only>
    </cookie-config>
    <tracking-mode>COOKIE</tracking-mode>
  </session-config>

  <!-- This covers /metrics and /openapi too: Payara serves them from the WAR at the root.
       Each route's @RolesAllowed and org.lamina.web.security.Permissions say which role may do what. -->
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>Everything not named below</web-resource-name>
      <url-pattern>/*</url-pattern>
    </web-resource-collection>
    <auth-constraint>
      <role-name>admin</role-name>
      <role-name>operator</role-name>
      <role-name>auditor</role-name>
    </auth-constraint>
  </security-constraint>
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>Open without a login</web-resource-name>
      <url-pattern>/health/*</url-pattern>
      <url-pattern>/web/*</url-pattern>
      <url-pattern>/hls/*</url-pattern>
      <url-pattern>/watch/*</url-pattern>
      <url-pattern>/webjars/hls.js/1.4.12/dist/hls.min.js</url-pattern>
      <url-pattern>/login.xhtml</url-pattern>
      <url-pattern>/assets/*</url-pattern>
      <url-pattern>/jakarta.faces.resource/*</url-pattern>
    </web-resource-collection>
  </security-constraint>
  <security-role>
    <role-name>admin</role-name>
  </security-role>
  <security-role>
    <role-name>operator</role-name>
  </security-role>
  <security-role>
    <role-name>auditor</role-name>
  </security-role>
</web-app>
