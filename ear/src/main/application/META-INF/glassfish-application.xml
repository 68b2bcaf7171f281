<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-application PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 Java EE Application 6.0//EN"
  "http://glassfish.org/dtds/glassfish-application_6_0-1.dtd">
<glassfish-application>
  <!-- No library has beans, and looking for them takes seconds at every start. -->
  <enable-implicit-cdi>false</enable-implicit-cdi>
  <scanning-exclude>*</scanning-exclude>
</glassfish-application>
