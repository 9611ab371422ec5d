<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_VALID_PERCENT">0</MDI>
    </Metadata>
  </PAMRasterBand>
  <PAMRasterBand band="2">
    <Metadata>
      <MDI key="STATISTICS_VALID_PERCENT">0</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
