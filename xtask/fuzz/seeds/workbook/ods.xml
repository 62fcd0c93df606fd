<office:body><table:table table:name='S'>
<table:table-row><table:table-cell><text:p>variable</text:p></table:table-cell><table:table-cell><text:p>owner</text:p></table:table-cell><table:table-cell><text:p>amount</text:p></table:table-cell><table:table-cell><text:p>A</text:p></table:table-cell><table:table-cell><text:p>B</text:p></table:table-cell></table:table-row>
<table:table-row><table:table-cell table:number-rows-spanned='2'><text:p>x<text:s text:c='2'/>&amp;</text:p></table:table-cell><table:table-cell><text:p>A</text:p></table:table-cell><table:table-cell office:value='1' table:number-columns-repeated='3'/></table:table-row>
<table:table-row table:number-rows-repeated='1'><table:covered-table-cell/><table:table-cell/><table:table-cell table:formula='of:=2'><text:p>2</text:p></table:table-cell></table:table-row>
</table:table></office:body>
