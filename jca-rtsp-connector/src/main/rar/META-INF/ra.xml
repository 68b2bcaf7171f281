<?xml version="1.0" encoding="UTF-8"?>
<connector xmlns="https://jakarta.ee/xml/ns/jakartaee" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/connector_2_1.xsd"
           version="2.1" metadata-complete="true">
  <display-name>Lamina RTSP adapter</display-name>
  <vendor-name>Lamina</vendor-name>
  <eis-type>RTSP</eis-type>
  <resourceadapter-version>1.0</resourceadapter-version>
  <resourceadapter>
    <resourceadapter-class>org.lamina.adapter.jca.RtspResourceAdapter</resourceadapter-class>
    <outbound-resourceadapter>
      <connection-definition>
        <managedconnectionfactory-class>org.lamina.adapter.jca.RtspManagedConnectionFactory</managedconnectionfactory-class>
        <connectionfactory-interface>org.lamina.adapter.api.RtspConnectionFactory</connectionfactory-interface>
        <connectionfactory-impl-class>org.lamina.adapter.jca.PooledConnections</connectionfactory-impl-class>
        <connection-interface>org.lamina.adapter.api.RtspConnection</connection-interface>
        <connection-impl-class>org.lamina.adapter.jca.ConnectionHandle</connection-impl-class>
      </connection-definition>
      <transaction-support>NoTransaction</transaction-support>
      <reauthentication-support>false</reauthentication-support>
    </outbound-resourceadapter>
    <inbound-resourceadapter>
      <messageadapter>
        <messagelistener>
          <messagelistener-type>org.lamina.adapter.api.RtspListener</messagelistener-type>
          <activationspec>
            <activationspec-class>org.lamina.adapter.jca.RtspActivationSpec</activationspec-class>
            <required-config-property>
              <config-property-name>bind</config-property-name>
            </required-config-property>
            <required-config-property>
              <config-property-name>port</config-property-name>
            </required-config-property>
            <required-config-property>
              <config-property-name>cacheDirectory</config-property-name>
            </required-config-property>
          </activationspec>
        </messagelistener>
      </messageadapter>
    </inbound-resourceadapter>
  </resourceadapter>
</connector>
