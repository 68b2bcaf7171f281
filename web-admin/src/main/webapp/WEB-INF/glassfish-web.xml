<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-web-app PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 Servlet 3.0//EN"
  "http://glassfish.org/dtds/glassfish-web-app_3_0-1.dtd">
<glassfish-web-app>
  <security-role-mapping>
    <role-name>admin</role-name>
    <group-name>admin</group-name>
  </security-role-mapping>
  <security-role-mapping>
    <role-name>operator</role-name>
    <group-name>operator</group-name>
  </security-role-mapping>
  <security-role-mapping>
    <role-name>auditor</role-name>
    <group-name>auditor</group-name>
  </security-role-mapping>
  <!-- Payara passes over a cookie's attributes in web.xml. -->
  <session-config>
    <cookie-properties>
      <property name="cookieSameSite" value="Lax"/>
    </cookie-properties>
  </session-config>
</glassfish-web-app>
