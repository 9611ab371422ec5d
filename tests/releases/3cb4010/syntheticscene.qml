<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
<pipe>
<rasterrenderer type="paletted" opacity="1" alphaBand="-1" band="1">
<colorPalette>
<paletteEntry value="1" color="#2e7d43" alpha="255" label="Forest"/>
<paletteEntry value="2" color="#b5d67a" alpha="255" label="Grassland"/>
<paletteEntry value="3" color="#f0dc96" alpha="255" label="Cropland"/>
<paletteEntry value="4" color="#7db4e0" alpha="255" label="Water"/>
<paletteEntry value="5" color="#30303a" alpha="255" label="Road (lines)"/>
<paletteEntry value="6" color="#d2322d" alpha="255" label="Building (points)"/>
</colorPalette>
</rasterrenderer>
</pipe>
</qgis>
