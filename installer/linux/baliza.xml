<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-baliza">
    <comment>Baliza project</comment>
    <comment xml:lang="pt_BR">Projeto do Baliza</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.baliza"/>
    <magic priority="70">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="BALZ"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
