<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-modulardesigner-family">
    <comment>Product family</comment>
    <sub-class-of type="application/json"/>
    <icon name="modulardesigner"/>
    <glob pattern="*.family"/>
  </mime-type>
</mime-info>
