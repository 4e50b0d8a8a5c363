<instructionsection id="NOP" title="NOP" type="instruction"><heading>NOP</heading><classes><iclass name="System"><regdiagram>
<box hibit="31" width="32"><c>1</c><c>1</c><c>0</c><c>1</c><c>0</c><c>1</c><c>0</c><c>1</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>1</c><c>1</c><c>0</c><c>0</c><c>1</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>0</c><c>1</c><c>1</c><c>1</c><c>1</c><c>1</c></box>
</regdiagram><encoding name="NOP_HI_hints"/></iclass></classes><ps_section><ps><pstext section="Execute">// Nothing.</pstext></ps></ps_section></instructionsection>
