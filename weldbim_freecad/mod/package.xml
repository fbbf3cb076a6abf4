<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>weldbim</name>
  <description>Finds, sizes and checks the welds of a steel model, and draws the shop sheets.</description>
  <version>{version}</version>
  <icon>weldbim_freecad/icons/welds.svg</icon>
  <content>
    <workbench>
      <classname>WeldsWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
