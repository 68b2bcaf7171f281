<?xml version="1.0" encoding="UTF-8"?>
<!-- The RAR holds only its descriptor: the classes are in the EAR's lib, where beans see them too. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>adapter</id>
  <formats>
    <format>rar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>src/main/rar</directory>
      <outputDirectory/>
    </fileSet>
  </fileSets>
</assembly>
