<?xml version="1.0" encoding="UTF-8"?>
<!-- Written at every start: edits are lost. The JVM's options are in ../launcher/jvm.options. -->
<domain log-root="${com.sun.aas.instanceRoot}/../logs" application-root="${com.sun.aas.instanceRoot}/applications" version="10.0">
  <hazelcast-runtime-configuration {{grid}}/>
  <security-configurations>
    <authentication-service default="true" name="adminAuth" use-password-credential="true">
      <security-provider name="spcrealm" type="LoginModule" provider-name="adminSpc">
        <login-module-config name="adminSpecialLM" control-flag="sufficient" module-class="com.sun.enterprise.admin.util.AdminLoginModule">
          <property name="config" value="{{config}}"/>
          <property name="auth-realm" value="admin-realm"/>
        </login-module-config>
      </security-provider>
      <security-provider name="filerealm" type="LoginModule" provider-name="adminFile">
        <login-module-config name="adminFileLM" control-flag="sufficient" module-class="com.sun.enterprise.security.auth.login.FileLoginModule">
          <property name="config" value="{{config}}"/>
          <property name="auth-realm" value="admin-realm"/>
        </login-module-config>
      </security-provider>
    </authentication-service>
    <authorization-service default="true" name="authorizationService">
      <security-provider name="simpleAuthorization" type="Simple" provider-name="simpleAuthorizationProvider">
        <authorization-provider-config support-policy-deploy="false" name="simpleAuthorizationProviderConfig"/>
      </security-provider>
    </authorization-service>
  </security-configurations>
  <system-applications/>
  <applications/>
  <resources>
    <!-- The EJB timer service opens this even when no timer is persistent. -->
    <jdbc-resource pool-name="__TimerPool" jndi-name="jdbc/__TimerPool" object-type="system-all"/>
    <jdbc-connection-pool name="__TimerPool" datasource-classname="org.h2.jdbcx.JdbcDataSource" res-type="javax.sql.XADataSource">
      <property name="URL" value="jdbc:h2:${com.sun.aas.instanceRoot}/generated/ejbtimer"/>
    </jdbc-connection-pool>
  </resources>
  <servers>
    <server name="server" config-ref="server-config">
      <resource-ref ref="jdbc/__TimerPool"/>
    </server>
    {{members}}
  </servers>
  <deployment-groups>{{group}}</deployment-groups>
  <nodes>
    <node name="localhost-domain" type="CONFIG" node-host="localhost" install-dir="${com.sun.aas.productRoot}"/>
  </nodes>
  <configs>
    <config name="{{config}}">
      <phone-home-runtime-configuration enabled="false"/>
      <hazelcast-config-specific-configuration enabled="{{grid.enabled}}"/>
      <notification-service-configuration enabled="false"/>
      <!-- The application's web.xml puts these behind its login. -->
      <microprofile-metrics-configuration enabled="true"/>
      <microprofile-openapi-configuration enabled="true"/>
      <payara-executor-service-configuration/>
      <http-service>
        <access-log/>
        <virtual-server id="server" network-listeners="http-listener-1{{https.name}}"/>
        <virtual-server id="__asadmin" network-listeners="admin-listener"/>
      </http-service>
      <iiop-service>
        <orb use-thread-pool-ids="thread-pool-1"/>
        <iiop-listener id="orb-listener-1" address="127.0.0.1" port="3700" enabled="false"/>
      </iiop-service>
      <admin-service auth-realm-name="admin-realm" type="das-and-server" system-jmx-connector-name="system">
        <jmx-connector name="system" auth-realm-name="admin-realm" address="127.0.0.1" port="8686" enabled="false"/>
        <das-config autodeploy-enabled="false" dynamic-reload-enabled="false"/>
      </admin-service>
      <connector-service shutdown-timeout-in-seconds="10"/>
      <transaction-service tx-log-dir="${com.sun.aas.instanceRoot}/transactions" automatic-recovery="true"/>
      <jms-service type="EMBEDDED" default-jms-host="default_JMS_host">
        <jms-host name="default_JMS_host" host="127.0.0.1" port="{{broker.port}}" lazy-init="false"/>
        <!-- A member's broker would be named after it, and so miss its settings. -->
        <property name="instance-name" value="imqbroker"/>
      </jms-service>
      <security-service>
        <auth-realm name="admin-realm" classname="com.sun.enterprise.security.auth.realm.file.FileRealm">
          <property name="file" value="${com.sun.aas.instanceRoot}/config/admin-keyfile"/>
          <property name="jaas-context" value="fileRealm"/>
        </auth-realm>
        <auth-realm name="file" classname="com.sun.enterprise.security.auth.realm.file.FileRealm">
          <property name="file" value="${com.sun.aas.instanceRoot}/config/keyfile"/>
          <property name="jaas-context" value="fileRealm"/>
        </auth-realm>
        <auth-realm name="certificate" classname="com.sun.enterprise.security.auth.realm.certificate.CertificateRealm"/>
        <jacc-provider name="default" policy-provider="fish.payara.security.jacc.provider.PolicyProviderImpl" policy-configuration-factory-provider="fish.payara.security.jacc.provider.PolicyConfigurationFactoryImpl"/>
        <property name="default-digest-algorithm" value="SHA-256"/>
      </security-service>
      <java-config/>
      <availability-service availability-enabled="false"/>
      <network-config>
        <protocols>
          <protocol name="http-listener-1">
            <!-- No HTTP/2: a response is paced and broken off by its connection, which must be its own. -->
            <http default-virtual-server="server" xpowered-by="false" server-header="false" http2-enabled="false">
              <file-cache enabled="false"/>
            </http>
          </protocol>
          {{https.protocol}}
          <protocol name="admin-listener">
            <http default-virtual-server="__asadmin" encoded-slash-enabled="true" request-timeout-seconds="-1">
              <file-cache enabled="false"/>
            </http>
          </protocol>
        </protocols>
        <network-listeners>
          <network-listener name="http-listener-1" address="{{http.bind}}" port="{{http.port}}" protocol="http-listener-1" transport="tcp" thread-pool="http-thread-pool"/>
          {{https.listener}}
          <network-listener name="admin-listener" address="127.0.0.1" port="{{admin.port}}" protocol="admin-listener" transport="tcp" thread-pool="admin-thread-pool"/>
        </network-listeners>
        <transports>
          <transport name="tcp"/>
        </transports>
      </network-config>
      <thread-pools>
        <thread-pool name="admin-thread-pool" min-thread-pool-size="1" max-thread-pool-size="8" max-queue-size="256"/>
        <thread-pool name="http-thread-pool" max-thread-pool-size="32" max-queue-size="4096"/>
        <!-- The WorkManager's: the adapter's event loops and workers, and the queues' consumers. -->
        <thread-pool name="thread-pool-1" max-thread-pool-size="1000"/>
      </thread-pools>
    </config>
  </configs>
  <property name="administrative.domain.name" value="domain"/>
  <!-- A request that carries this value needs no password, and the stock value is public. -->
  <secure-admin special-admin-indicator="{{secret}}"/>
</domain>
