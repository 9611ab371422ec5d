<PAMDataset>
  <PAMRasterBand band="1">
    <Histograms>
      <HistItem>
        <HistMin>95.3125</HistMin>
        <HistMax>704.6875</HistMax>
        <BucketCount>64</BucketCount>
        <IncludeOutOfRange>0</IncludeOutOfRange>
        <Approximate>0</Approximate>
        <HistCounts>8|0|0|0|0|0|0|0|0|0|1|0|2|2|3|1|1|2|1|1|1|9|0|1|4|0|2|0|0|3|1|1|3|1|0|0|0|0|0|0|2|0|2|0|0|0|0|0|1|0|0|0|0|1|0|1|0|0|0|0|0|0|0|8</HistCounts>
      </HistItem>
    </Histograms>
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">700</MDI>
      <MDI key="STATISTICS_MEAN">355.00265703691</MDI>
      <MDI key="STATISTICS_MINIMUM">100</MDI>
      <MDI key="STATISTICS_STDDEV">176.93048787981</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">98.44</MDI>
    </Metadata>
  </PAMRasterBand>
  <PAMRasterBand band="2">
    <Histograms>
      <HistItem>
        <HistMin>195.3125</HistMin>
        <HistMax>804.6875</HistMax>
        <BucketCount>64</BucketCount>
        <IncludeOutOfRange>0</IncludeOutOfRange>
        <Approximate>0</Approximate>
        <HistCounts>18|1|0|0|2|1|3|2|1|0|1|0|1|1|3|1|1|4|0|2|0|1|0|1|0|0|1|0|0|0|1|0|3|2|0|1|0|0|0|0|0|0|0|0|1|0|0|0|0|0|0|0|0|1|0|1|0|0|0|0|0|0|0|8</HistCounts>
      </HistItem>
    </Histograms>
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">800</MDI>
      <MDI key="STATISTICS_MEAN">385.00970614019</MDI>
      <MDI key="STATISTICS_MINIMUM">200</MDI>
      <MDI key="STATISTICS_STDDEV">202.42943834283</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">98.44</MDI>
    </Metadata>
  </PAMRasterBand>
  <PAMRasterBand band="3">
    <Histograms>
      <HistItem>
        <HistMin>43.359375</HistMin>
        <HistMax>906.640625</HistMax>
        <BucketCount>64</BucketCount>
        <IncludeOutOfRange>0</IncludeOutOfRange>
        <Approximate>0</Approximate>
        <HistCounts>8|0|0|0|0|1|0|0|0|0|0|1|0|0|1|0|0|2|0|0|0|0|0|1|0|0|2|2|1|0|2|0|0|1|0|0|0|0|1|0|2|3|1|1|2|1|2|0|1|0|0|1|2|0|0|1|1|2|1|9|1|1|0|8</HistCounts>
      </HistItem>
    </Histograms>
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">900</MDI>
      <MDI key="STATISTICS_MEAN">587.11248317726</MDI>
      <MDI key="STATISTICS_MINIMUM">50</MDI>
      <MDI key="STATISTICS_STDDEV">286.02079165849</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">98.44</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
