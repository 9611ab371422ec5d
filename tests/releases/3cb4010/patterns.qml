<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
<pipe>
<rasterrenderer type="paletted" opacity="1" alphaBand="-1" band="5">
<colorPalette>
<paletteEntry value="0" color="#f4f4f4" alpha="255" label="Absent"/>
<paletteEntry value="1" color="#7fbf7b" alpha="255" label="Area"/>
<paletteEntry value="2" color="#2c4fa3" alpha="255" label="Line"/>
<paletteEntry value="3" color="#d7301f" alpha="255" label="Point"/>
</colorPalette>
</rasterrenderer>
</pipe>
</qgis>
