<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE glassfish-ejb-jar PUBLIC "-//GlassFish.org//DTD GlassFish Application Server 3.1 EJB 3.1//EN"
  "http://glassfish.org/dtds/glassfish-ejb-jar_3_1-1.dtd">
<glassfish-ejb-jar>
  <enterprise-beans>
    <ejb>
      <ejb-name>RtspInflow</ejb-name>
      <!-- Also the limit on endpoints, of which each of the adapter's workers keeps one. -->
      <bean-pool>
        <max-pool-size>128</max-pool-size>
      </bean-pool>
      <mdb-resource-adapter>
        <resource-adapter-mid>lamina#rtsp</resource-adapter-mid>
      </mdb-resource-adapter>
    </ejb>
    <ejb>
      <ejb-name>ViewingConsumer</ejb-name>
      <!-- So many records share a transaction.
           With a steady size, Payara would make and drop a bean for every message. -->
      <bean-pool>
        <steady-pool-size>0</steady-pool-size>
        <resize-quantity>1</resize-quantity>
        <max-pool-size>32</max-pool-size>
      </bean-pool>
    </ejb>
  </enterprise-beans>
</glassfish-ejb-jar>
