<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.libsearch.Editor" path="/org/libsearch/Editor/">
    <key name="match-case" type="b">
      <default>false</default>
      <summary>Tell capitals from small letters</summary>
    </key>
    <key name="ignore-accents" type="b">
      <default>false</default>
      <summary>Pass over accents when searching</summary>
    </key>
    <key name="whole-word" type="b">
      <default>false</default>
      <summary>Match whole words only</summary>
    </key>
    <key name="regex" type="b">
      <default>false</default>
      <summary>Read the query as a regular expression</summary>
    </key>
    <key name="allow-typos" type="b">
      <default>false</default>
      <summary>Match words that are spelt a little differently</summary>
    </key>
    <key name="loose" type="b">
      <default>false</default>
      <summary>Pass over differences of spacing and typography</summary>
    </key>
    <key name="several-terms" type="b">
      <default>false</default>
      <summary>Split the query into terms at spaces</summary>
    </key>
    <key name="preserve-case" type="b">
      <default>false</default>
      <summary>Give each replacement the case of its match</summary>
    </key>
    <key name="strategy" type="s">
      <default>'auto'</default>
      <summary>The id of the search strategy, or “auto”</summary>
    </key>
    <key name="line-numbers" type="b">
      <default>true</default>
      <summary>Show line numbers</summary>
    </key>
    <key name="wrap" type="b">
      <default>true</default>
      <summary>Wrap long lines</summary>
    </key>
    <key name="syntax-colors" type="b">
      <default>true</default>
      <summary>Color the syntax of known languages</summary>
    </key>
    <key name="auto-indent" type="b">
      <default>true</default>
      <summary>Indent a new line as the one before it</summary>
    </key>
    <key name="zoom" type="i">
      <range min="50" max="400"/>
      <default>100</default>
      <summary>The size of the text, in percent</summary>
    </key>
    <key name="style" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light, dark, or as the system prefers</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(900, 680)</default>
      <summary>The width and height of a new window</summary>
    </key>
  </schema>
</schemalist>
