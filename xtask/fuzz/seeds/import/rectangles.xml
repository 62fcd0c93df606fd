<utility_space type="nonlinear"><objective name="root" index="0">
<issue index="1" name="x" type="integer" lowerbound="0" upperbound="3"/>
<issue index="2" name="y" type="integer" lowerbound="1" upperbound="3"/>
<utility maxutility="100"><ufun type="PlainUfun" weight="2" aggregation="sum">
<hyperRectangle utility="7"><INCLUDES index="1" min="1" max="2"/><INCLUDES index="2" min="3" max="9"/></hyperRectangle>
<hyperRectangle utility="5"><EXCLUDES index="1" min="0" max="1"/><EXCLUDES index="2" min="1" max="2"/></hyperRectangle>
<ufun weight="3"><hyperRectangle utility="1" weight="0.5"/></ufun>
<hyperRectangle utility="40"><INCLUDES index="1" min="8" max="9"/></hyperRectangle>
</ufun></utility></objective><reservation value="0.1"/></utility_space>
