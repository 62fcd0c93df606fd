<worksheet><dimension ref='A1:E3'/><sheetData>
<row r='1'><c t='inlineStr'><is><t>variable</t></is></c><c t='inlineStr'><is><t>owner</t></is></c><c t='inlineStr'><is><t>amount</t></is></c><c t='inlineStr'><is><t>A</t></is></c><c t='inlineStr'><is><t>B</t></is></c></row>
<row><c t='inlineStr'><is><t>x</t></is></c><c t='inlineStr'><is><t>A</t></is></c><c><v>1</v></c><c><f>0-2</f><v>-2</v></c><c r='E2'><v>3.5</v></c></row>
<row><c r='C3' s='0'><v>2</v></c><c t='str'><v>4</v></c></row>
</sheetData><mergeCells><mergeCell ref='A2:A3'/></mergeCells></worksheet>
